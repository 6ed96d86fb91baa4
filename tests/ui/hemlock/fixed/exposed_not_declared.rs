use graded::category::{Hlt, halt_unless};
use graded::prelude::*;

#[effectful(Hlt)]
fn check(n: u8) {
    graded::expose!([Hlt], halt_unless(n > 0, "zero").perform());
}

fn main() {}
