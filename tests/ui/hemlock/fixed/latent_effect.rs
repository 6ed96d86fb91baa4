use graded::category::Tracked;
use graded::prelude::*;

label!(Count: u64);

#[effectful(graded::category::Mut)]
fn apply(cell: &Tracked<Count>) {
    let partial = |n| cell.store(n);
    partial(1).perform();
}

fn main() {}
