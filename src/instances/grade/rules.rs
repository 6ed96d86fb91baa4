//! What a grade says about its indices.

use typenum::{B0, B1};

/// A monoid of indices.
pub trait Grade {
    /// The index of an ordinary step.
    type Unit;
}

/// The monoid's operation. Leaving out an impl forbids `G` after `F`.
#[diagnostic::on_unimplemented(message = "in `{Self}`, a step with index `{G}` cannot follow one with index `{F}`")]
pub trait Sequenced<F, G>: Grade {
    /// The index of `F` followed by `G`.
    type Out;
}

/// The index of a choice between `F` and `G`. `if` and `match` need it.
#[diagnostic::on_unimplemented(message = "in `{Self}`, branches with the indices `{F}` and `{G}` have no common index")]
pub trait Joined<F, G>: Grade {
    /// That index.
    type Out;
}

/// The preorder: what has the index `F` may be used at `G`.
#[diagnostic::on_unimplemented(message = "in `{Self}`, the index `{F}` is not within `{G}`")]
pub trait AtMost<F, G>: Grade {}

/// The index of a loop whose rounds have the index `F`. It runs from zero to `Times` times.
///
/// `Times` is a typenum number, or [`Unbounded`]. The index must cover every number of rounds up to that.
pub trait Repeated<F, Times>: Grade {
    /// That index.
    type Out;
}

/// Any number of times.
pub enum Unbounded {}

/// An index of this grade stays true if an abort skips some of its steps. Then `.catch` and `.handle_with` can go
/// around graded code, as all other handlers can.
///
/// That holds for a bound such as a cost, and not for a protocol.
pub trait Skippable: Grade {}

/// A frame that catches aborts, if `Self` is `B1`, can go around steps of the grade `T`.
pub trait GoesAround<T> {}

#[diagnostic::do_not_recommend]
impl<T> GoesAround<T> for B0 {}

#[diagnostic::do_not_recommend]
impl<T: Skippable> GoesAround<T> for B1 {}

impl<T: Grade, U: Grade> Grade for (T, U) {
    type Unit = (T::Unit, U::Unit);
}

impl<T: Sequenced<A, C>, U: Sequenced<B, D>, A, B, C, D> Sequenced<(A, B), (C, D)> for (T, U) {
    type Out = (T::Out, U::Out);
}

impl<T: Joined<A, C>, U: Joined<B, D>, A, B, C, D> Joined<(A, B), (C, D)> for (T, U) {
    type Out = (T::Out, U::Out);
}

impl<T: AtMost<A, C>, U: AtMost<B, D>, A, B, C, D> AtMost<(A, B), (C, D)> for (T, U) {}

impl<T: Skippable, U: Skippable> Skippable for (T, U) {}

impl<T: Repeated<A, Times>, U: Repeated<B, Times>, A, B, Times> Repeated<(A, B), Times> for (T, U) {
    type Out = (T::Out, U::Out);
}
