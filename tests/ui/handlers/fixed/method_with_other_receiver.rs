use graded::prelude::*;

#[effect]
trait Log {
    fn line(&self, text: &str);
}

struct Quiet;

#[handler]
impl LogHandler for Quiet {
    fn line(&self, _: &str) {}
}

fn main() {}
