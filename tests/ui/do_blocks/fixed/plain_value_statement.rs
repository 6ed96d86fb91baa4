use graded::prelude::*;

label!(Count: u64);

fn main() {
    let _ = do_! { let _ = "text".len(); get(Count) };
}
