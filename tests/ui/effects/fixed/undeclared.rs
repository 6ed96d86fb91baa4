use graded::prelude::*;

label!(Count: u64);

#[effectful(State<Count>)]
fn reset() {
    put(Count, 0).perform();
}

fn main() {}
