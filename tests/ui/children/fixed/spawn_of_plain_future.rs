use graded::prelude::*;
use graded::task::{Spawn, spawn};

#[effectful(Spawn)]
async fn parent() {
    spawn(eff!(async { 1 })).perform();
}

fn main() {
    _ = parent();
}
