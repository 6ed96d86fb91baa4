use graded::prelude::*;

label!(Count: u64);

type Counting = Effects![State<Count>];

#[effectful(..Counting)]
fn reset() {
    put(Count, 0).perform();
}

fn main() {}
