use graded::prelude::*;

#[effectful]
fn one() -> u8 {
    graded::perform!(1)
}

fn main() {}
