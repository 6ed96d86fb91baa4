use graded::prelude::*;

#[effectful(State<L>, State<M>)]
fn nothing<L: graded::Label, M: graded::Label>() {}

fn main() {}
