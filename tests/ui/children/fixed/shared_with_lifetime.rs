use graded::prelude::*;

#[effect]
trait Names<'a> {
    fn first(&self) -> &'a str;
}

fn main() {
    _ = Names::first();
}
