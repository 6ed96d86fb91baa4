use graded::prelude::*;

label!(Count: u64);

#[effectful(State<Count>)]
fn double() {
    modify(Count, |count| *count += get(Count).perform()).perform();
}

fn main() {}
