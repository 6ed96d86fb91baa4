use graded::prelude::*;

#[effect]
trait Say {
    fn line(text: &str);
}

struct Quiet;

impl SayHandler for Quiet {
    fn line(&mut self, _: &str) {}
}

fn main() {}
