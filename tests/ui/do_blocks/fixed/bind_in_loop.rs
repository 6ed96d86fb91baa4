use graded::prelude::*;

label!(Count: u64);

fn main() {
    let mut rounds = 0..2;
    let _ = do_! { for _ in &mut rounds { _ <- get(Count); } pure(()) };
}
