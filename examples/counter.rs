//! Section 9.2 of the paper: a cost that rustc adds up. Lower the budget and it does not compile.

use graded::instances::counter::{Counter, map, tick};
use graded::typenum::{U2, U9};
use graded::{do_, pure, vector};

/// One step of the Collatz sequence. The dearer branch decides the cost.
fn collatz(n: u32) -> Counter<U2, u32> {
    do_! {
        if n.is_multiple_of(2) {
            tick(n / 2)
        } else {
            tripled <- tick(n * 3);
            tick(tripled + 1)
        }
    }
}

fn main() {
    let sum = do_! {
        next <- map(vector![5, 6, 7, 8], collatz);
        total <- tick(next.iter().sum::<u32>());
        pure(total)
    };
    println!("cost = {}, sum = {}", sum.cost(), sum.within::<U9>());
}
