use graded::prelude::*;

#[effectful]
async fn work() {}

async fn caller() {
    work().await;
}

fn main() {}
