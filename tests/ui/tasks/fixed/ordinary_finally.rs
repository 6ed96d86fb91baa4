use graded::prelude::*;
use graded::task::finally;

#[effectful]
async fn work() {}

fn main() {
    let _ = finally(work(), pure(()));
}
