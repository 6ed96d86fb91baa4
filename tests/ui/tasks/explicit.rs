use graded::prelude::*;

#[effectful(explicit())]
async fn work() {}

fn main() {}
