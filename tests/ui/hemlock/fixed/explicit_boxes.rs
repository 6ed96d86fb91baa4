use graded::prelude::*;

#[effectful(explicit(graded::category::Alloc))]
fn collect() {
    let _ = pure(()).boxed();
}

fn main() {}
