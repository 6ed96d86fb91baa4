//! The bounds that say which list a task was declared with.
//!
//! A function's result is an `impl TaskOf<L>`. Any task with the same set must be one, so that an override may spell its
//! list in any way, and the impl that says so has to sort `L`. Rustc tries that impl even where a bound has the answer:
//! three times at each function, and three times at each call. In a service, that is a third of the time of a check.
//!
//! So the impls here are written for the proof [`BySorting`], and the usual cases ask for another proof that only a
//! bound can give. That is the [`Veiled::Proof`] of an opaque type, which rustc does not look up while the type has
//! `Veiled` among its bounds. If it did look, it would find `BySorting`, and reach the same answer more slowly.

use crate::index::effect::List;
use crate::task::computation::Task;
use core::marker::PhantomData;

/// The proof that sorts a list, and compares the result with a task's index.
pub enum BySorting {}

/// Names a proof for one use of `Self`.
pub trait Veiled<Use> {
    /// It is always [`BySorting`].
    type Proof;
}

impl<T, Use> Veiled<Use> for T {
    type Proof = BySorting;
}

/// The use of a task as the result of its function.
pub enum Returning {}

/// The use of a task as a step. It names the list, since an override has no bound for the list of the method in its trait.
pub struct Stepping<L, How>(PhantomData<(L, How)>);

/// Says that a step awaits the body's own block.
pub enum Inline {}

/// What an async function returns: a [`Task`] whose effects were listed as `L`.
///
/// `How` is `Unnamed` if the result does not name its block.
#[diagnostic::on_unimplemented(
    message = "this method does not have the effects of the method in its trait",
    label = "the trait lists `{L}`",
    note = "list exactly the same effects, in any order"
)]
pub trait TaskOf<L: List, How = Inline>:
    Task<Effects = L::Set> + Veiled<Stepping<L, How>> + HasList<L, How, <Self as Veiled<Stepping<L, How>>>::Proof>
{
}

#[diagnostic::do_not_recommend]
impl<T: HasSet<L, <T as Veiled<Returning>>::Proof>, L: List, How> TaskOf<L, How> for T {}

/// The index of this task is the set that `L` stands for.
pub trait HasSet<L: List, Proof>: Sized + Task<Effects = L::Set> {}

#[diagnostic::do_not_recommend]
impl<T: Task<Effects = L::Set>, L: List> HasSet<L, BySorting> for T {}

/// What `declare_body` returns. Its bounds make it a `TaskOf<L>` with no sort.
pub trait BodyOf<L: List>: Veiled<Returning> + HasSet<L, <Self as Veiled<Returning>>::Proof> {}

impl<T: Task<Effects = L::Set>, L: List> BodyOf<L> for T {}

/// The same as [`HasSet`], for a step, which infers all three parameters.
pub trait HasList<L, How, Proof>: Sized + Task {}

#[diagnostic::do_not_recommend]
impl<T: Task, L: IsListOf<T>, How> HasList<L, How, BySorting> for T {}

/// [`HasSet`], the other way round. Rustc does not try it until it knows the list.
pub trait IsListOf<T> {}

#[diagnostic::do_not_recommend]
impl<T: Task<Effects = L::Set>, L: List> IsListOf<T> for L {}
