use graded::prelude::*;

#[effectful(explicit())]
fn helper() {}

#[effectful(explicit())]
fn collect() {
    helper().perform();
}

fn main() {}
