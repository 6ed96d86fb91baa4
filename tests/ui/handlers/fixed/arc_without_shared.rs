use graded::prelude::*;
use std::sync::Arc;

#[effect]
trait Log {
    fn line(&self, text: &str);
}

struct Quiet;

#[handler]
impl LogHandler for Quiet {
    fn line(&self, _: &str) {}
}

fn main() {
    Log::line("hi").handle(Log, graded::effects::Shared(Arc::new(Quiet))).run();
}
