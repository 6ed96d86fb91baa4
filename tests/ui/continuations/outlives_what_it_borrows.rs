use graded::control::*;
use graded::prelude::*;

#[effect(resumable)]
trait Input {
    fn get() -> usize;
}

fn main() {
    let _step;
    let text = String::from("borrowed");
    _step = eff! { Input::get().perform() + text.len() }.pause_on(Input).run();
}
