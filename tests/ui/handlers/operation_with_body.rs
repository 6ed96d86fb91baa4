use graded::prelude::*;

#[effect]
trait Say {
    fn line(text: &str) {}
}

fn main() {}
