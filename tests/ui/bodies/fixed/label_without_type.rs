use graded::prelude::*;

label!(Total: u64);

fn main() {}
