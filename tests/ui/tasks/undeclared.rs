use graded::prelude::*;

label!(Count: u64);

#[effectful(Get<Count>)]
async fn reset() {
    put(Count, 0).perform();
}

fn main() {}
