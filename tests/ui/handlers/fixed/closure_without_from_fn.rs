use graded::prelude::*;

#[effect]
trait Log {
    fn line(text: &str);
}

fn main() {
    Log::line("hi").handle(Log, graded::effects::from_fn(|_: &str| {})).run();
}
