use graded::prelude::*;
use graded::task::{scope, spawn};

fn main() {
    _ = async { scope(spawn(pure(1))).await };
}
