use graded::prelude::*;

#[effectful]
#[test]
fn works() {}

fn main() {}
