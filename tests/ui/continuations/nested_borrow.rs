use graded::prelude::*;

#[effect(resumable)]
trait Say {
    fn lines(texts: &[&str]);
}

fn main() {}
