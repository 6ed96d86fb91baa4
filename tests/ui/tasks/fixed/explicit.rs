use graded::prelude::*;

#[effectful]
async fn work() {}

fn main() {}
