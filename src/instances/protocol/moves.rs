//! The rules of a protocol's indices.

use crate::instances::grade::{AtMost, Grade, Joined, Repeated, Sequenced};
use crate::monad::Plus;
use core::marker::PhantomData;

/// The index of a step that works in any state, and keeps it.
pub enum Stay {}

/// The index of a step from the state `From` to the state `To`.
pub struct Move<From, To>(PhantomData<(From, To)>);

/// The grade whose indices are [`Move`] and [`Stay`]. Only the holder of a `Key` can make or release its steps.
///
/// Keep the key private, and export the steps and a function that releases a whole session. A round of a loop must end
/// in the state in which it began. `examples/smtp` has all of that.
#[derive(Clone, Copy, Debug)]
pub struct Moves<Key>(pub Key);

impl<Key> Grade for Moves<Key> {
    type Unit = Stay;
}

impl<Key, I, J> Sequenced<I, J> for Moves<Key>
where
    Protocols: Plus<I, J>,
{
    type Out = <Protocols as Plus<I, J>>::Sum;
}

impl<Key, I: Agrees<J>, J> Joined<I, J> for Moves<Key> {
    type Out = I::Both;
}

/// No round at all is a branch too.
impl<Key, I, Times> Repeated<I, Times> for Moves<Key>
where
    Stay: Agrees<I>,
{
    type Out = <Stay as Agrees<I>>::Both;
}

impl<Key, I: Leads<From, To>, From, To> AtMost<I, Move<From, To>> for Moves<Key> {}

#[diagnostic::do_not_recommend]
impl<Key> AtMost<Stay, Stay> for Moves<Key> {}

/// The state `Self` is the state `Needed`.
#[diagnostic::on_unimplemented(
    message = "the protocol is in the state `{Self}`, but `{Needed}` is needed here",
    label = "this leaves the state `{Self}`",
    note = "add the step that leads from `{Self}` to `{Needed}`"
)]
#[doc(hidden)]
pub trait Meets<Needed> {}

#[diagnostic::do_not_recommend]
impl<S> Meets<S> for S {}

/// A step with the index `Self` leads from `Start` to `End`.
#[doc(hidden)]
pub trait Leads<Start, End> {}

impl<Start: Meets<End>, End> Leads<Start, End> for Stay {}

impl<From, To: Meets<End>, Start: Meets<From>, End> Leads<Start, End> for Move<From, To> {}

/// The monad of [`Protocol`](super::Protocol). Its sum of indices is that of every protocol.
pub enum Protocols {}

impl<J> Plus<Stay, J> for Protocols {
    type Sum = J;
}

impl<A, B> Plus<Move<A, B>, Stay> for Protocols {
    type Sum = Move<A, B>;
}

/// The side condition: the left step's target is the right step's source.
impl<A, B: Meets<C>, C, D> Plus<Move<A, B>, Move<C, D>> for Protocols {
    type Sum = Move<A, D>;
}

/// Branches with the indices `Self` and `Other` make the same change of state.
#[doc(hidden)]
pub trait Agrees<Other> {
    /// That change.
    type Both;
}

impl Agrees<Stay> for Stay {
    type Both = Stay;
}

impl<A, B: Meets<A>> Agrees<Move<A, B>> for Stay {
    type Both = Move<A, B>;
}

impl<A, B, J: Leads<A, B>> Agrees<J> for Move<A, B> {
    type Both = Self;
}
