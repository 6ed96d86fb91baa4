use graded::prelude::*;

#[effect(shared)]
trait Names<'a> {
    fn first(&self) -> &'a str;
}

fn main() {
    _ = Names::first();
}
