use graded::prelude::*;

#[effect]
trait Say {
    fn line(text: &str);
}

#[handler(explicit())]
impl SayHandler for () {
    fn line(&mut self, _: &str) {}
}

fn main() {}
