use graded::prelude::*;

#[effect(resumable)]
trait Say {
    fn lines(texts: &[String]);
}

fn main() {}
