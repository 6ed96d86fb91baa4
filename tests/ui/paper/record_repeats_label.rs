use graded::prelude::*;

label!(Count: u64);
label!(Limit: u64);

fn main() {
    let _ = graded::record![Count = 0, Count = 1];
}
