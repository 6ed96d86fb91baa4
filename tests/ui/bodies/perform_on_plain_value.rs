use graded::prelude::*;

#[effectful]
fn five() -> u8 {
    5_u8.perform()
}

fn main() {}
