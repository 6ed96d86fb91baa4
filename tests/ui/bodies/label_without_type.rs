use graded::prelude::*;

label!(Total);

fn main() {}
