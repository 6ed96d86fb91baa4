use graded::control::{PauseOn, Step};
use graded::prelude::*;

#[effect(resumable)]
trait Say {
    fn line(text: &str);
}

fn main() {
    if let Step::Paused(SayCall::Line(k)) = Say::line("hello").pause_on(Say).run() {
        let text = k.borrowed();
        drop(k);
        println!("{text}");
    }
}
