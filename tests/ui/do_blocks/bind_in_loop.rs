use graded::prelude::*;

label!(Count: u64);

fn main() {
    let mut rounds = 0..2;
    let _ = do_! { while rounds.next().is_some() { _ <- get(Count); } pure(()) };
}
