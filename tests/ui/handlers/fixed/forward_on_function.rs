use graded::prelude::*;

#[effect]
trait Log {
    fn line(text: &str);
}

#[effectful(Log)]
fn greet() {}

fn main() {}
