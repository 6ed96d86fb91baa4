use graded::prelude::*;

label!(Count: u64);

fn main() {
    let _ = graded::parallel::par_map([1, 2], |n: u64| get(Count).map(move |count| count + n));
}
