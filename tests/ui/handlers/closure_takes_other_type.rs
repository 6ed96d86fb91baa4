use graded::effects::from_fn;
use graded::prelude::*;

#[effect]
trait Log {
    fn line(text: &str);
}

fn main() {
    Log::line("hi").handle(Log, from_fn(|_: String| {})).run();
}
