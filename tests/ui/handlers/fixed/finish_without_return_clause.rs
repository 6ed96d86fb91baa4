use graded::effects::{Finish, finish};
use graded::prelude::*;

#[effect]
trait Say {
    fn line(text: &str);
}

struct Stop;

#[handler(Finish<u8>)]
impl SayHandler for Stop {
    fn line(&mut self, _: &str) {
        finish(1_u8).perform()
    }
}

fn main() {
    Say::line("hello").handle_with(Say, Stop, |_, ()| 0_u8).run();
}
