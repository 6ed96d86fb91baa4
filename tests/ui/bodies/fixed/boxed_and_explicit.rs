use graded::prelude::*;

#[effectful(explicit())]
fn work() {}

fn main() {}
