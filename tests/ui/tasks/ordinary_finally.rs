use graded::combinators::finally;
use graded::prelude::*;

#[effectful]
async fn work() {}

fn main() {
    let _ = finally(work(), pure(()));
}
