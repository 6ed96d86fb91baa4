use graded::control::search::{Search, choose};
use graded::prelude::*;

label!(Count: u64);

fn pick() -> impl Search<Effects![], ()> {
    graded::search! { n <- choose([1, 2]); tell(Count, n) }
}

fn main() {}
