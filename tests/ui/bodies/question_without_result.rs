use graded::prelude::*;

label!(Bad: std::num::ParseIntError);

#[effectful(Raise<Bad>)]
fn parse(text: &str) -> u8 {
    text.parse::<u8>()? + 1
}

fn main() {}
