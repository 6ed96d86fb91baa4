use graded::prelude::*;

#[effectful(..E)]
fn apply<E>(work: impl Eff<E, ()>) {
    work.perform();
}

fn main() {}
