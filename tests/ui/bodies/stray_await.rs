use graded::prelude::*;

#[effectful]
fn wait() {
    std::future::ready(()).await;
}

fn main() {}
