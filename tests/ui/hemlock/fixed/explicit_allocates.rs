use graded::category::{Alloc, Hlt, allocate};
use graded::prelude::*;

#[effectful(explicit(Alloc))]
fn helper() {
    allocate(|| vec![1]).perform();
}

#[effectful(explicit(Hlt, Alloc))]
fn collect() {
    helper().perform();
}

fn main() {}
