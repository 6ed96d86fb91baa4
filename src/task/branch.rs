//! What `join` and `race` take: a computation, or a plain future.
//!
//! **The problem.** An async computation with no effects left is a future too, so two impls would both apply to it. It
//! must count as a computation, or its clean-ups would be skipped.
//!
//! **The trick.** As in `layer`, rustc believes what a trait object says of itself before any impl. So
//! `dyn Is<M, Kinds = Own>` says `Own` when it is asked about an `Async` that matches `M`. For any other `M`, the blanket
//! impl says `Either`, and just one of the two kinds fits.

use super::computation::{Async, Task};
use super::has_task::HasTask;
use super::loan::converted::Converted;
use super::stepless::{Stepless, declare_stepless};
use crate::index::effect::EffectSet;
use crate::set::HNil;

/// A computation.
pub enum Own {}

/// Any other future.
pub enum Foreign {}

/// A branch of the kind `K`.
pub trait BranchOf<K>: Sized {
    /// Its index.
    type Index: EffectSet;
    /// Its output.
    type Value;
    /// Its state machine.
    type Task: Task<Effects = Self::Index, Output = Self::Value>;

    /// Converts it.
    fn convert(self) -> Self::Task;
}

impl<M: HasTask> BranchOf<Own> for M {
    type Index = M::Index;
    type Value = M::Value;
    type Task = Converted<M>;

    fn convert(self) -> Converted<M> {
        Converted::new(self)
    }
}

impl<F: Future> BranchOf<Foreign> for F {
    type Index = HNil;
    type Value = F::Output;
    type Task = Stepless<(), F::Output, F>;

    fn convert(self) -> Self::Task {
        declare_stepless(|()| self).task
    }
}

/// Which kinds a branch may have, if its type is `Asked`.
pub trait Is<Asked> {
    /// [`Own`] or [`Either`].
    type Kinds;
}

/// No kind is ruled out.
pub enum Either {}

impl<X: ?Sized> Is<Async<()>> for X {
    type Kinds = Either;
}

/// `K` is one of the kinds `Self`.
pub trait Allows<K> {}

impl Allows<Own> for Own {}

impl<K> Allows<K> for Either {}

/// A computation or a future. Rustc infers `How`.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is neither a computation nor a future",
    label = "expected a computation or a future",
    note = "wrap a plain value in `pure(..)`"
)]
pub trait Branch<How>: Sized {
    /// Its index.
    type Index: EffectSet;
    /// Its output.
    type Value;
    /// Its state machine.
    type Task: Task<Effects = Self::Index, Output = Self::Value>;

    /// Converts it.
    fn into_branch(self) -> Self::Task;
}

#[diagnostic::do_not_recommend]
impl<M: BranchOf<K>, T, K> Branch<(T, K)> for M
where
    dyn Is<M, Kinds = Own>: Is<Async<T>, Kinds: Allows<K>>,
{
    type Index = M::Index;
    type Value = M::Value;
    type Task = M::Task;

    fn into_branch(self) -> M::Task {
        self.convert()
    }
}
