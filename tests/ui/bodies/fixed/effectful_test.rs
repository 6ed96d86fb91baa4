use graded::prelude::*;

#[test]
fn works() {
    pure(()).run();
}

#[effectful]
fn work() {}

fn main() {}
