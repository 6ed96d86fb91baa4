use graded::prelude::*;

label!(Count: u64);

#[effectful]
fn add_all() {
    graded::combinators::for_each([1, 2], |n| tell(Count, n)).perform();
}

fn main() {}
