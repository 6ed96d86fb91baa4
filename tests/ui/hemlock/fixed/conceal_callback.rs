use graded::category::Hlt;
use graded::prelude::*;

#[effectful(..E)]
fn hide<E: Lacks<Hlt>>(work: impl Eff<E, ()>) {
    graded::conceal!([Hlt], work.perform());
}

fn main() {}
