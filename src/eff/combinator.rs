//! The types behind `pure`, `bind`, `map` and branches.

use super::computation::Computation;
use super::evidence::{EffectSet, Env, Outcome};
use super::index::Combine;
use crate::eff::seal::Seal;
use crate::monad::{Either, Then};
use crate::set::{HNil, Union};

/// The computation that [`pure`] returns.
#[derive(Clone, Copy, Debug)]
#[must_use = "a computation does nothing until you `.perform()` or `.run()` it"]
pub struct Pure<A>(A);

/// The computation that has no effects and returns `value`.
///
/// In a [`do_!`](crate::do_) block it serves for every graded monad.
#[inline(always)]
pub fn pure<A>(value: A) -> Pure<A> {
    Pure(value)
}

#[diagnostic::do_not_recommend]
impl<A> Computation for Pure<A> {
    type Effects = HNil;
    type Output = A;
    type Listed = HNil;
    const SEAL: Seal = Seal;

    #[inline(always)]
    fn run_in(self, _: Env<'_, HNil>) -> Outcome<A> {
        Ok(self.0)
    }
}

/// A computation made of the parts `P`, with index `E` and output `A`.
///
/// The index is a parameter and the step a function pointer, so the impl of [`Computation`] has no
/// bounds on the parts. If it had, rustc would prove the whole chain again at every link, in
/// exponential time. The optimiser sees the pointer as a constant.
#[must_use = "a computation does nothing until you `.perform()` or `.run()` it"]
pub struct Composed<P, E: EffectSet, A> {
    pub(crate) parts: P,
    step: fn(P, Env<'_, E>) -> Outcome<A>,
}

impl<P, E: EffectSet, A> Composed<P, E, A> {
    #[inline(always)]
    pub(crate) fn new(parts: P, step: fn(P, Env<'_, E>) -> Outcome<A>) -> Self {
        Self { parts, step }
    }
}

impl<P: Clone, E: EffectSet, A> Clone for Composed<P, E, A> {
    #[inline(always)]
    fn clone(&self) -> Self {
        Self::new(self.parts.clone(), self.step)
    }
}

#[diagnostic::do_not_recommend]
impl<P, E: EffectSet, A> Computation for Composed<P, E, A> {
    type Effects = E;
    type Output = A;
    type Listed = E::Listed;
    const SEAL: Seal = Seal;

    #[inline(always)]
    fn run_in(self, env: Env<'_, E>) -> Outcome<A> {
        (self.step)(self.parts, env)
    }
}

/// The parts of a bind: `M`, and the continuation `K`.
///
/// What `K` returns is already part of its type. Naming it again would double the type at each bind.
#[derive(Clone)]
pub struct Bound<M, K>(M, K);

#[inline(always)]
pub(crate) fn bound<M, N, K>(first: M, rest: K) -> Composed<Bound<M, K>, Union<M::Effects, N::Effects>, N::Output>
where
    M: Computation<Effects: Combine<N::Effects>>,
    N: Computation,
    K: Then<M::Output, Next = N>,
{
    Composed::new(
        Bound(first, rest),
        #[inline(always)]
        |Bound(first, rest), env| {
            let (left, right) = <M::Effects as Combine<N::Effects>>::split(env);
            let next = rest.resume(first.run_in(left)?);
            next.run_in(right)
        },
    )
}

/// The continuation that ignores its argument.
#[derive(Clone, Copy)]
pub struct Always<N>(pub(crate) N);

impl<A, N> Then<A> for Always<N> {
    type Next = N;

    #[inline(always)]
    fn resume(self, _: A) -> N {
        self.0
    }
}

/// The parts of a map.
#[derive(Clone)]
pub struct Mapped<M, F>(M, F);

#[inline(always)]
pub(crate) fn mapped<M, B, F>(computation: M, f: F) -> Composed<Mapped<M, F>, M::Effects, B>
where
    M: Computation,
    F: FnOnce(M::Output) -> B,
{
    Composed::new(
        Mapped(computation, f),
        #[inline(always)]
        |Mapped(computation, f), env| computation.run_in(env).map(f),
    )
}

#[inline(always)]
pub(crate) fn joined<L, R>(chosen: Either<L, R>) -> Composed<Either<L, R>, Union<L::Effects, R::Effects>, L::Output>
where
    L: Computation<Effects: Combine<R::Effects>>,
    R: Computation<Output = L::Output>,
{
    Composed::new(
        chosen,
        #[inline(always)]
        |chosen, env| {
            let (left, right) = <L::Effects as Combine<R::Effects>>::split(env);
            match chosen {
                Either::Left(computation) => computation.run_in(left),
                Either::Right(computation) => computation.run_in(right),
            }
        },
    )
}
