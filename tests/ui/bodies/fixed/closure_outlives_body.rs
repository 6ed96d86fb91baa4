use graded::prelude::*;

label!(Count: u64);

#[effectful(Get<Count>)]
fn reader() -> Box<dyn Fn() -> u64> {
    let count = get(Count).perform();
    Box::new(move || count)
}

fn main() {}
