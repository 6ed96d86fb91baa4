use graded::prelude::*;

#[effectful(explicit())]
fn collect() {
    graded::category::halt_unless(true, "never").perform();
}

fn main() {}
