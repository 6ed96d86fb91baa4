use graded::prelude::*;

label!(Count: u64);

#[effectful(Get<Count>)]
fn current() -> u64 {
    get(Count).perform()
}

fn main() {}
