use graded::prelude::*;

label!(Count: u64);

#[effectful(Get<Count>)]
fn reader() -> Box<dyn Fn() -> u64> {
    Box::new(move || get(Count).perform())
}

fn main() {}
