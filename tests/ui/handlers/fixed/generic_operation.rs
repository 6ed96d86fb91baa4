use graded::prelude::*;

#[effect]
trait Say {
    fn show(value: &dyn std::fmt::Display);
}

fn main() {}
