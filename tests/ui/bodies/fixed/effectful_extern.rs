use graded::prelude::*;

#[effectful]
fn nothing() {}

fn main() {}
