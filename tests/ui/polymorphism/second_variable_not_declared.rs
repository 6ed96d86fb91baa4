use graded::prelude::*;

#[effectful(..E)]
fn both<E, F>(first: impl Eff<E, ()>, second: impl Eff<F, ()>) {
    first.perform();
    second.perform();
}

fn main() {}
