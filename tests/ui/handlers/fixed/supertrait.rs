use graded::prelude::*;

#[effect]
trait Store {
    fn clear();
}

fn main() {}
