use graded::prelude::*;

label!(Early: u8);
label!(Late: u8);

#[effectful(Raise<Early>?, Raise<Late>?)]
fn work() {}

fn main() {}
