use graded::prelude::*;

#[effect]
trait Say {
    unsafe fn line(text: &str);
}

fn main() {}
