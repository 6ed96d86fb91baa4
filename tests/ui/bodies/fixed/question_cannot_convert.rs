use graded::prelude::*;

struct Fault;
label!(Bad: Fault);

#[effectful(Raise<Bad>?)]
fn check(result: Result<u8, u8>) -> u8 {
    result.map_err(|_| Fault)?
}

fn main() {}
