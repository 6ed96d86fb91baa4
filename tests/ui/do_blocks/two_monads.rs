use graded::prelude::*;

fn main() {
    let _ = do_! { a <- Some(1); b <- vec![2]; pure(a + b) };
}
