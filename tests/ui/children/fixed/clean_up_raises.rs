use graded::prelude::*;
use graded::task::{Spawn, defer};

label!(Bad: u32);

#[effectful(Spawn, Raise<Bad>)]
async fn parent() {
    let _guard = defer(eff!({ raise(Bad, 1).perform(); }).catch(Bad).map(drop)).perform();
}

fn main() {
    _ = parent();
}
