use graded::prelude::*;

#[effect]
trait Say {
    fn line(text: &str);
}

#[effectful]
fn hello() {
    Say::line("hello").perform();
}

fn main() {}
