use graded::prelude::*;
use graded::task::spawn;

#[effectful()]
async fn parent() {
    spawn(pure(1)).perform();
}

fn main() {
    _ = parent();
}
