use graded::prelude::*;

label!(Count: u64);

#[effectful(Get<Count>)]
fn add_all() {
    [1, 2].into_iter().for_each(|n| tell(Count, n).perform());
}

fn main() {}
