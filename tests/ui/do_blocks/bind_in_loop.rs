use graded::prelude::*;

label!(Count: u64);

fn main() {
    let _ = do_! { for _ in 0..2 { n <- get(Count); } pure(()) };
}
