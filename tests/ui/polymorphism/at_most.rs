use graded::prelude::*;

label!(Count: u64);
label!(Limit: u64);

#[effectful(..E)]
fn counting<E: graded::Subset<Effects![State<Count>]>, A>(work: impl Eff<E, A>) {
    work.perform();
}

fn main() {
    let _ = counting(ask(Limit));
}
