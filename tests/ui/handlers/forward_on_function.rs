use graded::prelude::*;

#[effect]
trait Log {
    fn line(text: &str);
}

#[effectful(forward, Log)]
fn greet() {}

fn main() {}
