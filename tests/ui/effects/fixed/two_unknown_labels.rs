use graded::prelude::*;

label!(Count: u64);

#[effectful(State<L>, Tell<Count>)]
fn nothing<L: graded::Label>() {}

fn main() {}
