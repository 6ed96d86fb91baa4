use graded::prelude::*;

label!(Count: u64);

#[effectful(State<Count>)]
fn main() {}
