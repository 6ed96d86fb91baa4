use graded::prelude::*;

label!(Count: u64);
label!(Log: String);

#[effectful(..E)]
fn logged<E: graded::Includes<Tell<Log>>, A>(work: impl Eff<E, A>) {
    work.perform();
}

fn main() {
    let _ = logged(get(Count));
}
