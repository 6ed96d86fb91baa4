use graded::prelude::*;

#[effectful]
extern "C" fn nothing() {}

fn main() {}
