use graded::prelude::*;

label!(Count: u64);

fn main() {
    let _ = graded::parallel::par_map([1, 2], |n: u64| put(Count, n));
}
