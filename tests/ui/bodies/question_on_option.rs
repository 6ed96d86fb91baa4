use graded::prelude::*;

label!(Bad: String);

#[effectful(Raise<Bad>?)]
fn first(text: &str) -> char {
    text.chars().next()?
}

fn main() {}
