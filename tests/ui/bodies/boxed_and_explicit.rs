use graded::prelude::*;

#[effectful(boxed, explicit())]
fn work() {}

fn main() {}
