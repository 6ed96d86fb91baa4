use graded::prelude::*;

label!(Count: u64);

#[effectful(Get<Count>)]
async fn peek() {
    async { get(Count).perform() }.await;
}

fn main() {}
