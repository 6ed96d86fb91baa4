use graded::effects::BoxHandler;
use graded::prelude::*;

#[effect]
trait Log {
    fn line(text: &str);
}

label!(Count: u64);

fn keep(_: BoxHandler<'_, State<Count>>) {}

fn main() {}
