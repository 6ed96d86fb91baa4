use graded::prelude::*;

#[effect(resumable)]
trait Input {
    fn get() -> usize;
}

fn main() {}
