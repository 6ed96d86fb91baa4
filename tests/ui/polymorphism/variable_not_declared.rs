use graded::prelude::*;

#[effectful]
fn apply<E>(work: impl Eff<E, ()>) {
    work.perform();
}

fn main() {}
