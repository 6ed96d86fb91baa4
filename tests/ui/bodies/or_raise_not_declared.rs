use graded::effects::OrRaise;
use graded::prelude::*;

label!(Failure: std::num::ParseIntError);

#[effectful]
fn number(text: &str) -> u8 {
    text.parse().or_raise(Failure).perform()
}

fn main() {}
