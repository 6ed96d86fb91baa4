use graded::prelude::*;

label!(Count: u64);

macro_rules! bump {
    () => {
        graded::perform!(tell(Count, 1))
    };
}

#[effectful(Tell<Count>)]
fn work() {
    bump!();
}

fn main() {}
