use graded::prelude::*;

#[effect]
trait Say {
    fn hello();
}

#[effectful(Say)]
fn greet() {
    Say::hello().perform();
}

fn main() {}
