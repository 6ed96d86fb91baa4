use graded::prelude::*;

#[effectful]
async fn wait() {
    std::future::ready(()).perform();
}

fn main() {}
