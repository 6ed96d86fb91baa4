use graded::prelude::*;

#[effect]
trait Store<Value> {
    fn clear();
}

fn main() {}
