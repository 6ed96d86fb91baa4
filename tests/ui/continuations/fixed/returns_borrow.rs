use graded::prelude::*;

#[effect(resumable)]
trait Text {
    fn trim(text: &str) -> String;
}

fn main() {}
