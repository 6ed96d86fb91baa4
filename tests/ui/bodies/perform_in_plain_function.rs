use graded::prelude::*;

label!(Count: u64);

fn current() -> u64 {
    get(Count).perform()
}

fn main() {}
