use graded::control::{Generator, Yield};
use graded::prelude::*;

label!(Limit: u64);

fn main() {
    let _ = Generator::<u64>::new(ask(Limit).bind(Yield::value));
}
