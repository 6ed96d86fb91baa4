use graded::prelude::*;

label!(Count: u64);

fn main() {}
