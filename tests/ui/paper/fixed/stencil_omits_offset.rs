use graded::instances::stencil::*;
use graded::prelude::*;
use graded::typenum::*;

fn local_mean() -> impl Stencil<f32, Symm<U1>, f32> {
    do_! {
        a <- ix(Z0);
        b <- ix(P1::new());
        c <- ix(N1::new());
        pure((a + b + c) / 3.0)
    }
}

fn main() {}
