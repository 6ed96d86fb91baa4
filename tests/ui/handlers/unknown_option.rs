use graded::prelude::*;

#[effect(resumeable)]
trait Store {
    fn clear();
}

fn main() {}
