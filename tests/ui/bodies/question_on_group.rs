use graded::prelude::*;

label!(Bad: u8);
type Failing = Effects![Raise<Bad>];

#[effectful(..Failing?)]
fn work() {}

fn main() {}
