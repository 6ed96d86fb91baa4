use graded::prelude::*;

#[effect]
trait Store: Clone {
    fn clear();
}

fn main() {}
