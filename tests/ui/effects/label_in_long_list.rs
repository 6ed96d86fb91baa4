use graded::prelude::*;

label!(A: u8);
label!(B: u8);
label!(Count: u8);

#[effectful(Ask<A>, Ask<B>, Get<A>, Get<B>, Raise<A>, Raise<B>, Tell<A>, Tell<B>, Count)]
fn peek() -> u8 {
    get(Count).perform()
}

fn main() {}
