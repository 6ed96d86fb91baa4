use graded::category::{Hlt, halt_unless};
use graded::prelude::*;

#[effectful(..E)]
fn hide<E: Lacks<Hlt>>(work: impl Eff<E, ()>) {
    graded::conceal!([Hlt], work.perform());
}

fn main() {
    let _ = hide(halt_unless(true, "never"));
}
