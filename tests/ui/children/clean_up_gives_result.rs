use graded::prelude::*;
use graded::task::{Spawn, defer};

#[effectful(Spawn)]
async fn parent() {
    let _guard = defer(pure("1".parse::<u8>())).perform();
}

fn main() {
    _ = parent();
}
