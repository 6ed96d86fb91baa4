use graded::prelude::*;

#[effect]
fn nothing() {}

fn main() {}
