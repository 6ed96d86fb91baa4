use graded::prelude::*;

#[effectful]
fn one() -> u8 {
    1
}

fn main() {
    one().run();
}
