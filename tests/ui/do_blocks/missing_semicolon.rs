use graded::prelude::*;

label!(Count: u64);

fn main() {
    let _ = do_! {
        a <- get(Count)
        b <- get(Count);
        pure(a + b)
    };
}
