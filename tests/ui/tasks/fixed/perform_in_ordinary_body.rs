use graded::prelude::*;

#[effectful]
async fn work() {}

#[effectful]
async fn caller() {
    work().perform();
}

fn main() {}
