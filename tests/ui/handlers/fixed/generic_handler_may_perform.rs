use graded::prelude::*;

#[effect]
trait Log {
    fn line(text: &str);
}

fn run(log: impl LogHandler<Effects = Effects![]>) {
    Log::line("ready").handle(Log, log).run();
}

fn main() {
    run(graded::effects::from_fn(|text: &str| assert_eq!(text, "ready")));
}
