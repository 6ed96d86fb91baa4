use graded::prelude::*;

#[effectful]
async fn double(n: u8) -> u8 {
    n * 2
}

#[effectful]
async fn all() -> [u8; 1] {
    [1].map(|n| double(n).perform())
}

fn main() {}
