use graded::prelude::*;

label!(Count: u64);

macro_rules! bump {
    () => {
        graded::perform!(tell(Count, 1))
    };
}

#[effectful]
fn work() {
    bump!();
}

fn main() {}
