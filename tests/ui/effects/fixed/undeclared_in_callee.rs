use graded::prelude::*;

label!(Limit: u64);
label!(Log: String);

#[effectful(Ask<Limit>, Tell<Log>)]
fn inner() {}

#[effectful(Ask<Limit>, Tell<Log>)]
fn outer() {
    inner().perform();
}

fn main() {}
