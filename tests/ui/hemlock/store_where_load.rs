use graded::category::{self, Tracked};
use graded::prelude::*;

label!(Count: u64);

#[effectful(category::Ld)]
fn peek(cell: &Tracked<Count>) {
    if false {
        cell.store(0).perform();
    }
}

fn main() {}
