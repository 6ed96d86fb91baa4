use graded::control::search::{Search, choose};
use graded::prelude::*;

label!(Count: u64);

fn pick() -> impl Search<Effects![Tell<Count>], ()> {
    graded::search! { n <- choose([1, 2]); tell(Count, n) }
}

fn main() {}
