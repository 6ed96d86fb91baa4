use graded::prelude::*;

#[effect]
trait Say {
    fn show(value: impl std::fmt::Display);
}

fn main() {}
