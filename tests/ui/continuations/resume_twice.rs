use graded::control::*;
use graded::prelude::*;

#[effect(resumable)]
trait Input {
    fn get() -> usize;
}

fn main() {
    if let Step::Paused(InputCall::Get(k)) = Input::get().pause_on(Input).run() {
        let _ = k.resume(1);
        let _ = k.resume(2);
    }
}
