use graded::instances::cost::tick;
use graded::prelude::*;

#[effectful]
fn work() -> u8 {
    tick(1).perform()
}

fn main() {
    work().run();
}
