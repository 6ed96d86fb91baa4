use graded::prelude::*;

#[effect]
trait Say {
    fn line(text: &str);
}

struct Quiet;

#[handler]
impl SayHandler for Quiet {
    fn line(&mut self, _: &str) {}
}

fn main() {}
