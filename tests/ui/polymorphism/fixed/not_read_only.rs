use graded::prelude::*;

label!(Count: u64);

#[effectful(..E)]
fn observe<E: ReadOnly, A>(work: impl Eff<E, A>) {
    work.perform();
}

fn main() {
    let _ = observe(get(Count));
}
