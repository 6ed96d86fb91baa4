use graded::prelude::*;

label!(Count: u64);

#[effectful(..E)]
fn isolated<E: Lacks<graded::category::Ld>>(work: impl Eff<E, u64>) {
    work.perform();
}

fn main() {
    let _ = isolated(get(Count));
}
