use graded::prelude::*;

label!(Count: u64);
label!(Limit: u64);
label!(Log: String);

#[effectful(..E)]
fn quietly<E: Lacks<Effects![Tell<Log>, Put<Count>]>, A>(work: impl Eff<E, A>) {
    work.perform();
}

fn main() {
    let _ = quietly(get(Count).then(tell(Log, String::new())));
}
