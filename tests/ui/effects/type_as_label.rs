use graded::prelude::*;

label!(Count: u64);

fn main() {
    let _ = get(0_u64);
}
