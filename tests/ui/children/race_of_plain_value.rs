use graded::prelude::*;

fn main() {
    _ = graded::task::race(pure(1), 2_u8);
}
