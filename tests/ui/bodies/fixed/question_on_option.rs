use graded::prelude::*;

label!(Bad: String);

#[effectful(Raise<Bad>?)]
fn first(text: &str) -> char {
    text.chars().next().ok_or("empty")?
}

fn main() {}
