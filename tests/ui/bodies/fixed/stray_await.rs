use graded::prelude::*;

#[effectful]
async fn wait() {
    std::future::ready(()).await;
}

fn main() {}
