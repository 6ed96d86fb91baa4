use graded::instances::cost::{Cost, tick};
use graded::prelude::*;

#[effectful]
fn work() -> u8 {
    tick(1).release::<graded::typenum::U1>(Cost(())).perform()
}

fn main() {
    work().run();
}
