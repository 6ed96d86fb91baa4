use graded::prelude::*;

#[effect]
trait Say {
    fn line(text: &str);
}

#[handler]
impl SayHandler for () {
    fn line(&mut self, _: &str) {}
}

fn main() {}
