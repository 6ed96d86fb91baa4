//! `Eff` as an instance of the graded-monad interface.

use super::base::{Bound, Composed, Computation, Framed, bound};
use super::frame::Widen;
use super::pure::{Pure, pure};
use crate::index::combine::{Both, Unionable};
use crate::index::effect::EffectSet;
use crate::index::subset::Subset;
use crate::monad::{Bind, Either, Graded, GradedMonad, Join, Plus, Subeffect, Then};
use crate::set::HNil;

/// The graded monad of [`Computation`]s: its indices are effect sets under union and inclusion.
pub enum Effectful {}

impl GradedMonad for Effectful {
    type Unit = HNil;
    type Pure<A> = Pure<A>;

    #[inline(always)]
    fn pure<A>(value: A) -> Pure<A> {
        pure(value)
    }
}

#[diagnostic::do_not_recommend]
impl<M: Computation> Graded for M {
    type Monad = Effectful;
    type Index = M::Effects;
    type Value = M::Output;
}

impl<F: Unionable<G>, G: EffectSet> Plus<F, G> for Effectful {
    type Sum = Both<F, G>;
}

impl<M, N, K> Bind<M, N, K> for Effectful
where
    M: Computation<Effects: Unionable<N::Effects>>,
    N: Computation,
    K: Then<M::Output, Next = N>,
{
    type Output = Composed<Bound<M, K>, Both<M::Effects, N::Effects>, N::Output>;

    #[inline(always)]
    fn bind(first: M, rest: K) -> Self::Output {
        bound(first, rest)
    }
}

impl<M: Computation<Effects: Subset<G>>, G: EffectSet> Subeffect<M, G> for Effectful {
    type Output = Composed<Framed<M, Widen<G>>, G, M::Output>;

    #[inline(always)]
    fn sub(computation: M) -> Self::Output {
        computation.sub()
    }
}

impl<L, R> Join<L, R> for Effectful
where
    L: Computation<Effects: Unionable<R::Effects>>,
    R: Computation<Output = L::Output>,
{
    type Output = Composed<Either<L, R>, Both<L::Effects, R::Effects>, L::Output>;

    #[inline(always)]
    fn join(chosen: Either<L, R>) -> Self::Output {
        joined(chosen)
    }
}

#[inline(always)]
pub(crate) fn joined<L, R>(chosen: Either<L, R>) -> Composed<Either<L, R>, Both<L::Effects, R::Effects>, L::Output>
where
    L: Computation<Effects: Unionable<R::Effects>>,
    R: Computation<Output = L::Output>,
{
    Composed::new(
        chosen,
        #[inline(always)]
        |chosen, env| {
            let (left, right) = <L::Effects as Unionable<R::Effects>>::halves(env);
            match chosen {
                Either::Left(computation) => computation.run_in(left),
                Either::Right(computation) => computation.run_in(right),
            }
        },
    )
}
