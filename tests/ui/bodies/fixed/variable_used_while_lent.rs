use graded::prelude::*;

label!(Count: u64);

#[effectful(State<Count>)]
fn double() {
    modify(Count, |count| *count += *count).perform();
}

fn main() {}
