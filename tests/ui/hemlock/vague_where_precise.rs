use graded::category::{Mut, Store, mark};
use graded::prelude::*;

label!(Count: u64);

#[effectful(Store<Count>)]
fn precise() {
    mark(Mut).perform();
}

fn main() {}
