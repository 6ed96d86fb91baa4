use graded::prelude::*;

#[effectful]
const fn one() -> u8 {
    1
}

fn main() {
    one().run();
}
