use graded::prelude::*;

#[effectful]
fn helper() {}

#[effectful(explicit())]
fn collect() {
    helper().perform();
}

fn main() {}
