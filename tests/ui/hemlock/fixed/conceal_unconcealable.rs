use graded::category;
use graded::prelude::*;

#[effectful]
fn hide() {
    graded::conceal!([category::Hlt], {});
}

fn main() {}
