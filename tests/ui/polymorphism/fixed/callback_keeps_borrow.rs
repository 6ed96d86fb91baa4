use graded::combinators::{borrowing_mut, bracket_mut};
use graded::prelude::*;

#[effectful]
fn fill(file: &mut Vec<u8>, byte: u8) {
    file.push(byte);
}

fn main() {
    bracket_mut(pure(Vec::new()), borrowing_mut(|file: &mut Vec<u8>| fill(file, 1).boxed()), |_| pure(())).run();
}
