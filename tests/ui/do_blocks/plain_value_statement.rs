use graded::prelude::*;

label!(Count: u64);

fn main() {
    let _ = do_! { "text".len(); get(Count) };
}
