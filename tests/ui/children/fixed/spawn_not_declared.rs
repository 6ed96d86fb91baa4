use graded::prelude::*;
use graded::task::spawn;

#[effectful(graded::task::Spawn)]
async fn parent() {
    spawn(pure(1)).perform();
}

fn main() {
    _ = parent();
}
