use graded::prelude::*;

#[effectful]
async fn work() {}

#[effectful]
fn caller() {
    work().perform();
}

fn main() {}
