use graded::effects::BoxHandler;
use graded::prelude::*;

#[effect]
trait Log {
    fn line(text: &str);
}

#[effect]
trait Disk {
    fn save(name: &str);
    fn count() -> usize;
}

struct Quiet;

#[handler]
impl LogHandler for Quiet {
    fn line(&mut self, _: &str) {}
}

fn main() {
    let _: BoxHandler<'_, Log> = BoxHandler::new(Quiet);
}
