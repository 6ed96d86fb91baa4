use graded::control::PauseOn;
use graded::prelude::*;

#[effect(resumable)]
trait Input {
    fn get() -> usize;
}

fn main() {
    let _ = Input::get().pause_on(Input);
}
