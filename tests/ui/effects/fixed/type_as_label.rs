use graded::prelude::*;

label!(Count: u64);

fn main() {
    let _ = get(Count);
}
