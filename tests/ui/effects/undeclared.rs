use graded::prelude::*;

label!(Count: u64);

#[effectful(Get<Count>)]
fn reset() {
    put(Count, 0).perform();
}

fn main() {}
