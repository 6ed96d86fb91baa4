use graded::combinators::bracket_mut;
use graded::prelude::*;

#[effectful]
fn fill(file: &mut Vec<u8>, byte: u8) {
    file.push(byte);
}

fn main() {
    bracket_mut(pure(Vec::new()), |file: &mut Vec<u8>| fill(file, 1), |_| pure(())).run();
}
