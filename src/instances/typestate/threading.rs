//! How the state passes through steps, some of which do not touch it. Their indices follow the rules of a protocol.

use crate::index::abort::Outcome;
use crate::instances::protocol::{Meets, Move, Protocols, Stay};
use crate::monad::Plus;

/// The types of the state on either side of a step. One that does not touch it gets `()`.
pub trait Ends {
    type Before;
    type After;
}

impl Ends for Stay {
    type Before = ();
    type After = ();
}

impl<S, T> Ends for Move<S, T> {
    type Before = S;
    type After = T;
}

/// As [`Meets`], for a state that is a value.
#[diagnostic::on_unimplemented(message = "the state here is `{Self}`, but `{Needed}` is needed")]
pub trait Becomes<Needed>: Meets<Needed> {
    fn same(self) -> Needed;
}

#[diagnostic::do_not_recommend]
impl<S> Becomes<S> for S {
    #[inline(always)]
    fn same(self) -> S {
        self
    }
}

/// The protocol's sum, as a bound that a trait can imply.
pub trait Precedes<J> {
    type Sum;
}

impl<I, J> Precedes<J> for I
where
    Protocols: Plus<I, J>,
{
    type Sum = <Protocols as Plus<I, J>>::Sum;
}

/// A step with the index `J` can follow one with the index `Self`.
pub trait Threads<J: Ends>: Ends + Precedes<J, Sum: Ends> {
    fn thread<A, B>(
        state: <Self::Sum as Ends>::Before,
        first: impl FnOnce(Self::Before) -> Outcome<(A, Self::After)>,
        second: impl FnOnce(A, J::Before) -> Outcome<(B, J::After)>,
    ) -> Outcome<(B, <Self::Sum as Ends>::After)>;
}

impl<J: Ends> Threads<J> for Stay {
    #[inline(always)]
    fn thread<A, B>(
        state: J::Before,
        first: impl FnOnce(()) -> Outcome<(A, ())>,
        second: impl FnOnce(A, J::Before) -> Outcome<(B, J::After)>,
    ) -> Outcome<(B, J::After)> {
        second(first(())?.0, state)
    }
}

impl<S, T> Threads<Stay> for Move<S, T> {
    #[inline(always)]
    fn thread<A, B>(
        state: S,
        first: impl FnOnce(S) -> Outcome<(A, T)>,
        second: impl FnOnce(A, ()) -> Outcome<(B, ())>,
    ) -> Outcome<(B, T)> {
        let (value, state) = first(state)?;
        Ok((second(value, ())?.0, state))
    }
}

impl<S, T: Becomes<U>, U, V> Threads<Move<U, V>> for Move<S, T> {
    #[inline(always)]
    fn thread<A, B>(
        state: S,
        first: impl FnOnce(S) -> Outcome<(A, T)>,
        second: impl FnOnce(A, U) -> Outcome<(B, V)>,
    ) -> Outcome<(B, V)> {
        let (value, state) = first(state)?;
        second(value, state.same())
    }
}

/// A step with the index `Self` can be used at `J`.
pub trait UsableAt<J: Ends>: Ends {
    fn fit<A>(state: J::Before, step: impl FnOnce(Self::Before) -> Outcome<(A, Self::After)>)
    -> Outcome<(A, J::After)>;
}

impl<J: Ends<Before: Becomes<J::After>>> UsableAt<J> for Stay {
    #[inline(always)]
    fn fit<A>(state: J::Before, step: impl FnOnce(()) -> Outcome<(A, ())>) -> Outcome<(A, J::After)> {
        Ok((step(())?.0, state.same()))
    }
}

impl<S, T: Becomes<V>, U: Becomes<S>, V> UsableAt<Move<U, V>> for Move<S, T> {
    #[inline(always)]
    fn fit<A>(state: U, step: impl FnOnce(S) -> Outcome<(A, T)>) -> Outcome<(A, V)> {
        step(state.same()).map(|(value, state)| (value, state.same()))
    }
}
