use graded::prelude::*;

label!(Log: String);

#[effect]
trait Say {
    fn line(text: &str);
}

struct Quiet;

#[handler(Tell<Log>)]
impl SayHandler for Quiet {
    fn line(&mut self, _: &str) {}
}

fn main() {}
