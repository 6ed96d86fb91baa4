use graded::prelude::*;

label!(Log: String);

#[effect]
trait Say {
    fn line(text: &str);
}

struct Quiet;

#[handler]
impl SayHandler for Quiet {
    #[effectful(Tell<Log>)]
    fn line(&mut self, _: &str) {}
}

fn main() {}
