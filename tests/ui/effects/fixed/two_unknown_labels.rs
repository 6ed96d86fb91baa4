use graded::prelude::*;

#[effectful(State<L>, Tell<M>)]
fn nothing<L: graded::Label, M: graded::Label>() {}

fn main() {}
