use graded::prelude::*;

label!(Failure: std::num::ParseIntError);

#[effectful(Raise<Failure>?)]
fn total(words: &[&str]) -> u8 {
    words.iter().map(|word| -> u8 { word.parse::<u8>()? }).sum()
}

fn main() {}
