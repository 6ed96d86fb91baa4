use graded::prelude::*;

label!(Failure: String);

#[effectful]
fn parse() -> Result<u8, String> {
    Ok(1)
}

#[effectful(Raise<Failure>?)]
fn double() -> u8 {
    parse().perform()? * 2
}

fn main() {}
