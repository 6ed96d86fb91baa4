use graded::prelude::*;

label!(Count: u64);

#[effectful(State<L>, State<Count>)]
fn nothing<L: graded::Label>() {}

fn main() {}
