use graded::prelude::*;

label!(Count: u64);

#[effectful(State<Count>)]
fn current() -> u64 {
    get(Count)
}

fn main() {}
