use graded::prelude::*;

label!(Count: u8);

#[effectful(Raise<Count>?)]
fn work(result: Result<u8, u8>) -> u8 {
    result?
}

fn main() {}
