use graded::prelude::*;

label!(Count: u64);

#[effectful]
fn show() -> String {
    format!("{}", get(Count).perform())
}

fn main() {}
