use graded::prelude::*;

label!(Count: u64);

#[effectful(State<Count>)]
fn bump() {
    let count = get(Count).perform();
    put(Count, count +).perform();
}

fn main() {}
