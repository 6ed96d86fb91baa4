use graded::prelude::*;

#[effect(resumable)]
trait Input {
    async fn get() -> usize;
}

fn main() {}
