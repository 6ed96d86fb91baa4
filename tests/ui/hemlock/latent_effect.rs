use graded::category::Tracked;
use graded::prelude::*;

label!(Count: u64);

#[effectful]
fn apply(cell: &Tracked<Count>) {
    let partial = |n| cell.store(n);
    partial(1).perform();
}

fn main() {}
