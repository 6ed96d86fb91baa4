use graded::prelude::*;

fn main() {
    let _ = do_! { Some(n) <- pure(Some(1)); pure(n) };
}
