use graded::prelude::*;

label!(Failure: std::num::ParseIntError);

#[effectful(Raise<Failure>?)]
fn total(words: &[&str]) -> u8 {
    words.iter().map(|word| -> u8 { graded::effects::OrRaise::or_raise(word.parse::<u8>(), Failure).perform() }).sum()
}

fn main() {}
