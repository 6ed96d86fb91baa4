use graded::prelude::*;

label!(Count: u64);

#[effectful(Get<Count>)]
fn show() -> String {
    format!("{}", get(Count).perform())
}

fn main() {}
