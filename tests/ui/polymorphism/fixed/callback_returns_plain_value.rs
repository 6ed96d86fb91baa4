use graded::prelude::*;

fn main() {
    graded::combinators::map([1], |n: u8| pure(n)).run();
}
