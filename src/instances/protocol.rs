//! Pre- and post-conditions as indices (section 11 of the paper), around any `Eff` computation.
//!
//! A protocol's author marks each operation with [`step`]. Steps then compose only where one ends in
//! the state that the next needs, and [`Protocol::complete`] checks both ends.
//!
//! ```
//! use graded::instances::protocol::step;
//! use graded::prelude::*;
//!
//! enum Locked {}
//! enum Unlocked {}
//! label!(Log: String);
//!
//! let session = do_! {
//!     step::<Locked, Unlocked, _>(tell(Log, "unlock ".into()));
//!     tell(Log, "wait ".into());
//!     step::<Unlocked, Locked, _>(tell(Log, "lock".into()))
//! };
//! assert_eq!(session.complete::<Locked, Locked>().listen(Log).run().1, "unlock wait lock");
//! ```

use super::grade::{AtMost, Grade, Joined, Sequenced};
use crate::computation::base::{Bound, Composed, Computation, bound};
use crate::computation::lift::{Host, Lift};
use crate::computation::monad::joined;
use crate::computation::pure::{Pure, pure};
use crate::index::combine::Combine;
use crate::monad::{Bind, Either, Graded, GradedMonad, Join, Plus, Subeffect, Then};
use crate::set::Union;
use core::marker::PhantomData;

/// The monad of [`Protocol`].
pub enum Protocols {}

/// The index of a step that works in any state, and keeps it.
pub enum Stay {}

/// The index of a step from the state `From` to the state `To`.
pub struct Move<From, To>(PhantomData<(From, To)>);

/// The computation `M`, which changes the protocol's state as `I` says.
#[must_use = "a protocol does nothing until you `.complete()` and run it"]
pub struct Protocol<I, M>(M, PhantomData<fn() -> I>);

/// Declares that `computation` needs the state `From` and leaves the state `To`.
#[inline(always)]
pub fn step<From, To, M: Computation>(computation: M) -> Protocol<Move<From, To>, M> {
    Protocol(computation, PhantomData)
}

impl<I, M> Protocol<I, M> {
    /// The computation. It compiles only if the steps lead from `Start` to `End`.
    #[inline(always)]
    pub fn complete<Start, End>(self) -> M
    where
        I: Leads<Start, End>,
    {
        self.0
    }
}

/// Protocols as a [grade](super::grade), whose steps only the holder of a `Key` can make or run.
///
/// Any code can call [`step`], and so claim a move that it has not made. Keep the key private, and export the steps and a
/// function that releases a whole session. `examples/protocol.rs` does that.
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

impl<Key, I: Leads<From, To>, From, To> AtMost<I, Move<From, To>> for Moves<Key> {}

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

#[diagnostic::do_not_recommend]
impl<I, M: Computation> Graded for Protocol<I, M> {
    type Monad = Protocols;
    type Index = I;
    type Value = M::Output;
}

impl GradedMonad for Protocols {
    type Unit = Stay;
    type Pure<A> = Protocol<Stay, Pure<A>>;

    #[inline(always)]
    fn pure<A>(value: A) -> Self::Pure<A> {
        Self::lift(pure(value))
    }
}

impl Host for Protocols {}

/// Any `Eff` computation is a step that keeps the state.
impl<M: Computation> Lift<M> for Protocols {
    type Lifted = Protocol<Stay, M>;

    #[inline(always)]
    fn lift(computation: M) -> Protocol<Stay, M> {
        Protocol(computation, PhantomData)
    }
}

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

mod unwrapped {
    /// The continuation `K`, without the index on its result.
    #[derive(Clone)]
    pub struct Unwrapped<K>(pub(super) K);
}
use unwrapped::Unwrapped;

impl<A, J, N, K: Then<A, Next = Protocol<J, N>>> Then<A> for Unwrapped<K> {
    type Next = N;

    #[inline(always)]
    fn resume(self, value: A) -> N {
        self.0.resume(value).0
    }
}

impl<I, J, M, N, K> Bind<Protocol<I, M>, Protocol<J, N>, K> for Protocols
where
    Self: Plus<I, J>,
    M: Computation<Effects: Combine<N::Effects>>,
    N: Computation,
    K: Then<M::Output, Next = Protocol<J, N>>,
{
    type Output =
        Protocol<<Self as Plus<I, J>>::Sum, Composed<Bound<M, Unwrapped<K>>, Union<M::Effects, N::Effects>, N::Output>>;

    #[inline(always)]
    fn bind(first: Protocol<I, M>, rest: K) -> Self::Output {
        Protocol(bound(first.0, Unwrapped(rest)), PhantomData)
    }
}

impl<I: Leads<From, To>, From, To, M: Computation> Subeffect<Protocol<I, M>, Move<From, To>> for Protocols {
    type Output = Protocol<Move<From, To>, M>;

    #[inline(always)]
    fn sub(computation: Protocol<I, M>) -> Self::Output {
        step(computation.0)
    }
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

impl<I: Agrees<J>, J, L, R> Join<Protocol<I, L>, Protocol<J, R>> for Protocols
where
    L: Computation<Effects: Combine<R::Effects>>,
    R: Computation<Output = L::Output>,
{
    type Output = Protocol<I::Both, Composed<Either<L, R>, Union<L::Effects, R::Effects>, L::Output>>;

    #[inline(always)]
    fn join(chosen: Either<Protocol<I, L>, Protocol<J, R>>) -> Self::Output {
        Protocol(joined(chosen.map(|left| left.0, |right| right.0)), PhantomData)
    }
}

crate::computation::unused::is_lazy!([I, M] Protocol<I, M>);
