use graded::prelude::*;

fn main() {
    let _ = do_! { n <- pure(Some(1)); pure(n) };
}
