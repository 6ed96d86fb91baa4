use graded::prelude::*;

#[effectful(..E, ..F)]
fn both<E, F>(first: impl Eff<E, ()>, second: impl Eff<F, ()>) {
    first.perform();
    second.perform();
}

fn main() {}
