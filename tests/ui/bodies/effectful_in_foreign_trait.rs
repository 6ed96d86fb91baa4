use graded::prelude::*;

label!(Count: u8);

struct Counter;

impl Iterator for Counter {
    type Item = u8;

    #[effectful(Get<Count>)]
    fn next(&mut self) -> Option<u8> {
        Some(get(Count).perform())
    }
}

fn main() {
    drop(Counter.next());
}
