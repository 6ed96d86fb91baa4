use graded::prelude::*;

label!(Count: u64);
label!(Limit: u64);

#[effectful(Count, Ask<Limit>)]
fn reset() {
    put(Count, ask(Limit).perform()).perform();
}

fn main() {
    reset().with_state(Count, 1).provide(Limit, 0).run();
}
