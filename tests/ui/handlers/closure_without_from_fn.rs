use graded::prelude::*;

#[effect]
trait Log {
    fn line(text: &str);
}

fn main() {
    Log::line("hi").handle(Log, |_: &str| {}).run();
}
