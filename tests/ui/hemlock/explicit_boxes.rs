use graded::prelude::*;

#[effectful(explicit())]
fn collect() {
    let _ = pure(()).boxed();
}

fn main() {}
