use graded::prelude::*;

label!(Count: u64);

#[effectful(..E)]
fn sandboxed<E: Lacks<graded::category::Os>>(work: impl Eff<E, u64>) {
    work.perform();
}

fn main() {
    let _ = sandboxed(graded::os::Random::next_u64());
}
