use graded::prelude::*;

#[effect(resumable)]
trait Store {
    fn clear();
}

fn main() {}
