//! What `join` and `race` take: a computation, or a plain future.
//!
//! **The problem.** An async computation with no effects left is a future too, so two impls would both apply to it. It
//! must count as a computation, or its clean-ups would be skipped.
//!
//! **The trick.** As in `layer`, rustc believes what a trait object says of itself before any impl. So
//! `dyn Is<M, Kinds = Own>` says `Own` when it is asked about an `Async` that matches `M`. For any other `M`, the blanket
//! impl says `AnyKind`, and just one of the two kinds fits.

use crate::task::body::stepless::{Stepless, declare_stepless};
use crate::task::computation::Async;
use crate::task::has_task::HasTask;
use crate::task::loan::converted::Converted;

/// A computation.
pub enum Own {}

/// Any other future.
pub enum Foreign {}

/// A branch of the kind `K`, whose state machine is `T`.
pub trait BranchOf<K, T> {
    /// Converts it.
    fn convert(self) -> T;
}

impl<M: HasTask> BranchOf<Own, Converted<M>> for M {
    fn convert(self) -> Converted<M> {
        Converted::new(self)
    }
}

impl<F: Future> BranchOf<Foreign, Stepless<(), F::Output, F>> for F {
    fn convert(self) -> Stepless<(), F::Output, F> {
        declare_stepless(|()| self).task
    }
}

/// Which kinds a branch may have, if its type is `Asked`.
pub trait Is<Asked> {
    /// [`Own`] or [`AnyKind`].
    type Kinds;
}

/// No kind is ruled out.
pub enum AnyKind {}

impl<X: ?Sized> Is<Async<()>> for X {
    type Kinds = AnyKind;
}

/// `K` is one of the kinds `Self`.
pub trait Allows<K> {}

impl Allows<Own> for Own {}

impl<K> Allows<K> for AnyKind {}

/// A computation or a future, whose state machine is `T`. Rustc infers both parameters.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is neither a computation nor a future",
    label = "expected a computation or a future",
    note = "wrap a plain value in `pure(..)`"
)]
pub trait Contender<T, How> {
    /// Converts it.
    fn into_branch(self) -> T;
}

#[diagnostic::do_not_recommend]
impl<M: BranchOf<K, T>, T, Inner, K> Contender<T, (Inner, K)> for M
where
    dyn Is<M, Kinds = Own>: Is<Async<Inner>, Kinds: Allows<K>>,
{
    fn into_branch(self) -> T {
        self.convert()
    }
}
