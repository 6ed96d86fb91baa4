use graded::prelude::*;

#[effectful]
struct Plain;

fn main() {}
