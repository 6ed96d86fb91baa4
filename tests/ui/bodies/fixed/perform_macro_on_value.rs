use graded::prelude::*;

#[effectful]
fn one() -> u8 {
    graded::perform!(pure(1))
}

fn main() {}
