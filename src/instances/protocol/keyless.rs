//! The paper's own spelling of a protocol: a wrapper around the grade `Moves<()>`, with the effects left out of its index.

use super::moves::{Leads, Move, Moves, Protocols, Stay};
use crate::computation::base::Computation;
use crate::computation::install::{Handleable, Install};
use crate::computation::lift::{Lift, TakesSteps};
use crate::computation::pure::{Pure, pure};
use crate::computation::unused::is_lazy;
use crate::instances::grade::steps::graded;
use crate::instances::grade::{Grading, WithGrade};
use crate::monad::{Bind, Either, Graded, GradedMonad, Join, Plus, Subeffect, Then};

type Inner<I, M> = WithGrade<Moves<()>, I, M>;
type Rules = Grading<Moves<()>>;

/// A `WithGrade<Moves<()>, I, M>`, as the paper spells it. It has no loops, forks or async steps.
#[must_use = "a protocol does nothing until you `.complete()` and run it"]
pub struct Protocol<I, M>(Inner<I, M>);

/// As `WithGrade::new`, with the index `Move<From, To>`. Any code can call it, and so claim a move.
///
/// ```
/// # use graded::{instances::protocol::step, prelude::*};
/// enum Shut {}
/// enum Open {}
/// assert_eq!(step::<Shut, Open, _>(pure(1)).complete::<Shut, Open>().run(), 1);
/// ```
#[inline(always)]
pub fn step<From, To, M: Computation>(computation: M) -> Protocol<Move<From, To>, M> {
    Protocol(graded(computation))
}

impl<I, M> Protocol<I, M> {
    /// As `release::<Move<Start, End>>`.
    ///
    /// ```
    /// # use graded::{instances::protocol::step, prelude::*};
    /// enum Shut {}
    /// enum Open {}
    /// let visit = do_! { step::<Shut, Open, _>(pure(())); step::<Open, Shut, _>(pure(7)) };
    /// assert_eq!(visit.complete::<Shut, Shut>().run(), 7);
    /// ```
    #[inline(always)]
    pub fn complete<Start, End>(self) -> M
    where
        I: Leads<Start, End>,
    {
        self.0.0
    }
}

is_lazy!([I, M] Protocol<I, M>);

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

impl TakesSteps for Protocols {}

impl<M: Computation> Lift<M> for Protocols {
    type Lifted = Protocol<Stay, M>;

    #[inline(always)]
    fn lift(computation: M) -> Protocol<Stay, M> {
        Protocol(Rules::lift(computation))
    }
}

/// The continuation `K`, without the wrapper on its result.
#[derive(Clone)]
pub struct Unwrapped<K>(K);

impl<A, J, N, K: Then<A, Next = Protocol<J, N>>> Then<A> for Unwrapped<K> {
    type Next = Inner<J, N>;

    #[inline(always)]
    fn resume(self, value: A) -> Inner<J, N> {
        self.0.resume(value).0
    }
}

impl<I, J, M: Computation, N: Computation, K, O: Computation<Output = N::Output>>
    Bind<Protocol<I, M>, Protocol<J, N>, K> for Protocols
where
    Self: Plus<I, J>,
    Rules: Bind<Inner<I, M>, Inner<J, N>, Unwrapped<K>, Output = Inner<<Self as Plus<I, J>>::Sum, O>>,
{
    type Output = Protocol<<Self as Plus<I, J>>::Sum, O>;

    #[inline(always)]
    fn bind(first: Protocol<I, M>, rest: K) -> Self::Output {
        Protocol(Rules::bind(first.0, Unwrapped(rest)))
    }
}

impl<I, J, Both, L: Computation, R: Computation<Output = L::Output>, O: Computation<Output = L::Output>>
    Join<Protocol<I, L>, Protocol<J, R>> for Protocols
where
    Rules: Join<Inner<I, L>, Inner<J, R>, Output = Inner<Both, O>>,
{
    type Output = Protocol<Both, O>;

    #[inline(always)]
    fn join(chosen: Either<Protocol<I, L>, Protocol<J, R>>) -> Self::Output {
        Protocol(Rules::join(chosen.map(|left| left.0, |right| right.0)))
    }
}

impl<I: Leads<From, To>, From, To, M: Computation> Subeffect<Protocol<I, M>, Move<From, To>> for Protocols {
    type Output = Protocol<Move<From, To>, M>;

    #[inline(always)]
    fn sub(computation: Protocol<I, M>) -> Self::Output {
        step(computation.complete())
    }
}

#[diagnostic::do_not_recommend]
impl<I, M: Computation> Handleable for Protocol<I, M> {
    type Index = M::Effects;
    type Value = M::Output;
}

impl<I, M, F, N> Install<F> for Protocol<I, M>
where
    Inner<I, M>: Install<F, Output = Inner<I, N>>,
{
    type Output = Protocol<I, N>;

    #[inline(always)]
    fn install(self, frame: F) -> Protocol<I, N> {
        Protocol(self.0.install(frame))
    }
}
