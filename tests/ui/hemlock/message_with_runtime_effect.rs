use graded::prelude::*;

label!(Count: u64);

fn main() {
    let _ = graded::message::Routine::new(|()| get(Count).boxed());
}
