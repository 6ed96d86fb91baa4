use graded::prelude::*;

#[effectful]
fn five() -> u8 {
    pure(5).perform()
}

fn main() {}
