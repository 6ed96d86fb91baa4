use graded::control::*;
use graded::prelude::*;

#[effect(resumable)]
trait Input {
    fn get() -> usize;
}

fn main() {
    let text = String::from("borrowed");
    let _step = eff! { Input::get().perform() + text.len() }.pause_on(Input).run();
}
