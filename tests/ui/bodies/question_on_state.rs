use graded::prelude::*;

label!(Count: u8);

#[effectful(State<Count>?)]
fn work(result: Result<u8, u8>) -> u8 {
    result?
}

fn main() {}
