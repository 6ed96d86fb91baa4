use graded::prelude::*;

#[effect]
trait Store {
    type Value;
    fn clear();
}

fn main() {}
