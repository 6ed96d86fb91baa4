use graded::prelude::*;

#[effectful(..E)]
fn observe<E: ReadOnly>(work: impl Eff<E, ()>) {
    work.perform();
}

#[effectful(..E)]
fn pass_on<E: ReadOnly>(work: impl Eff<E, ()>) {
    observe(work).perform();
}

fn main() {}
