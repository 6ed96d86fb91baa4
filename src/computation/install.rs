//! Putting a frame around a computation of either kind.

use super::base::{Composed, Computation, Framed, framed};
use super::frame::{Frame, Leave};

/// An ordinary or an async computation: something that handlers can be put around.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a computation",
    note = "wrap a plain value in `pure(..)`, and an `async` block in `eff!(..)`"
)]
pub trait Handleable: Sized {
    /// Its index.
    type Index;
    /// Its output.
    type Value;
}

#[diagnostic::do_not_recommend]
impl<M: Computation> Handleable for M {
    type Index = M::Effects;
    type Value = M::Output;
}

/// Puts the frame `F` around a computation.
#[diagnostic::on_unimplemented(
    message = "this handler cannot go around these steps",
    note = "an abort could skip the moves of a protocol, so `.catch` and `.handle_with` go inside one step, or after `.release(..)` or `.starting_from(..)`",
    note = "around any other computation, the handler is for the same effect at another type, or with another key"
)]
pub trait Install<F> {
    /// The computation with the frame around it.
    type Output;

    /// Installs `frame`.
    fn install(self, frame: F) -> Self::Output;
}

/// The computation `M` with the frame `F` around it.
pub type Installed<M, F> = <M as Install<F>>::Output;

impl<M: Computation, F: Frame<M::Effects> + Leave<M::Output>> Install<F> for M {
    type Output = Composed<Framed<M, F>, F::Effects, F::Output>;

    #[inline(always)]
    fn install(self, frame: F) -> Self::Output {
        framed(self, frame)
    }
}
