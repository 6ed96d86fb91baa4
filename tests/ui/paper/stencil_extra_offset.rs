use graded::instances::stencil::*;
use graded::prelude::*;
use graded::typenum::*;

fn peek() -> impl Stencil<f32, Symm<U0>, f32> {
    do_! { ix(Z0); ix(P1::new()) }
}

fn main() {}
