use graded::prelude::*;

fn main() {
    let _ = do_! { a <- Some(1); b <- Some(2); pure(a + b) };
}
