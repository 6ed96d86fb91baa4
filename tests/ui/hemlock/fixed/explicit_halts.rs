use graded::prelude::*;

#[effectful(explicit(graded::category::Hlt))]
fn collect() {
    graded::category::halt_unless(true, "never").perform();
}

fn main() {}
