use graded::prelude::*;
use graded::task::{Spawn, spawn};

label!(Count: u32);

#[effectful(Spawn, State<Count>)]
async fn parent() {
    spawn(modify(Count, |count| *count += 1)).perform().await;
}

fn main() {
    _ = parent();
}
