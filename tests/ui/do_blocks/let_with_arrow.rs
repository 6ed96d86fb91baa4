use graded::prelude::*;

label!(Count: u64);

fn main() {
    let _ = do_! { let n <- get(Count); pure(n) };
}
