use graded::prelude::*;

label!(Count: u64);

#[effectful(Get<Count>)]
async fn peek() {
    eff!(async { get(Count).perform() }).perform();
}

fn main() {}
