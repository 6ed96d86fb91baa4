//! `Eff` steps among the steps of another graded monad, which is how one `pure` serves them all.

use super::base::Computation;
use super::monad::Effectful;
use super::pure::{Pure, pure};
use crate::index::combine::Handled;
use crate::monad::branch::JoinVia;
use crate::monad::route::Route;
use crate::monad::sequence::BindVia;
use crate::monad::{AcceptsPure, Bind, Either, Graded, GradedMonad, Join, Then};
use core::convert::identity;
use core::marker::PhantomData;
use typenum::{B0, B1};

/// A graded monad other than [`Effectful`]. Having no parameter, it keeps the impls below apart
/// from the one for two steps of the same monad.
pub trait TakesSteps: GradedMonad {}

impl<T: AcceptsPure> TakesSteps for T {}

/// The route that lifts the first of two computations into `T`.
pub struct LiftFirst<T>(PhantomData<T>);

/// The route that lifts the second of two computations into `T`.
pub struct LiftSecond<T>(PhantomData<T>);

#[diagnostic::do_not_recommend]
impl<T: TakesSteps> Route<T> for Effectful {
    type Via = LiftFirst<T>;
}

#[diagnostic::do_not_recommend]
impl<T: TakesSteps> Route<Effectful> for T {
    type Via = LiftSecond<T>;
}

/// The monad `Self` has a step that does what `M` does.
pub trait Lift<M: Graded<Monad = Effectful>>: TakesSteps {
    /// That step.
    type Lifted: Graded<Monad = Self, Value = M::Value>;

    /// Converts it.
    fn lift(computation: M) -> Self::Lifted;
}

/// No effects, as a step among those of a monad that has none must have.
#[diagnostic::on_unimplemented(
    message = "this step has effects, and the other steps of its block belong to a monad that has none",
    note = "`instances::grade` pairs any index with effects; for a cost, use `cost::tick` in place of `counter::tick`",
    note = "or handle the effects inside this step"
)]
pub trait WithoutEffects: Handled {}

#[diagnostic::do_not_recommend]
impl<E: Handled> WithoutEffects for E {}

impl<T: AcceptsPure, M: Computation<Effects: WithoutEffects>> Lift<M> for T {
    type Lifted = T::Pure<M::Output>;

    #[inline(always)]
    fn lift(computation: M) -> Self::Lifted {
        T::pure(computation.run())
    }
}

/// The continuation `K`, with its result lifted into `T`.
pub struct Lifting<T, K>(K, PhantomData<fn() -> T>);

impl<T, K: Clone> Clone for Lifting<T, K> {
    #[inline(always)]
    fn clone(&self) -> Self {
        Self(self.0.clone(), PhantomData)
    }
}

impl<A, T: Lift<K::Next>, K: Then<A, Next: Graded<Monad = Effectful>>> Then<A> for Lifting<T, K> {
    type Next = T::Lifted;

    #[inline(always)]
    fn resume(self, value: A) -> T::Lifted {
        T::lift(self.0.resume(value))
    }
}

impl<T, M, N, K> BindVia<M, N, K> for LiftSecond<T>
where
    T: Lift<N> + Bind<M, <T as Lift<N>>::Lifted, Lifting<T, K>>,
    M: Graded<Monad = T>,
    N: Graded<Monad = Effectful>,
{
    type Output = <T as Bind<M, T::Lifted, Lifting<T, K>>>::Output;

    #[inline(always)]
    fn bind(first: M, rest: K) -> Self::Output {
        T::bind(first, Lifting(rest, PhantomData))
    }
}

impl<T, M, N, K> BindVia<M, N, K> for LiftFirst<T>
where
    T: Lift<M> + Bind<<T as Lift<M>>::Lifted, N, K>,
    M: Graded<Monad = Effectful>,
    N: Graded<Monad = T>,
{
    type Output = <T as Bind<T::Lifted, N, K>>::Output;

    #[inline(always)]
    fn bind(first: M, rest: K) -> Self::Output {
        T::bind(T::lift(first), rest)
    }
}

impl<T, L, R> JoinVia<L, R> for LiftSecond<T>
where
    T: Lift<R> + Join<L, <T as Lift<R>>::Lifted>,
    L: Graded<Monad = T>,
    R: Graded<Monad = Effectful, Value = L::Value>,
{
    type Output = <T as Join<L, T::Lifted>>::Output;

    #[inline(always)]
    fn join(chosen: Either<L, R>) -> Self::Output {
        T::join(chosen.map(identity, T::lift))
    }
}

impl<T, L, R> JoinVia<L, R> for LiftFirst<T>
where
    T: Lift<L> + Join<<T as Lift<L>>::Lifted, R>,
    L: Graded<Monad = Effectful>,
    R: Graded<Monad = T, Value = L::Value>,
{
    type Output = <T as Join<T::Lifted, R>>::Output;

    #[inline(always)]
    fn join(chosen: Either<L, R>) -> Self::Output {
        T::join(chosen.map(T::lift, identity))
    }
}

/// What may stand before a `;` in `do_!`: a computation, or a plain statement of type `()`.
///
/// With one impl that could match, rustc would infer the step from it even when its bound fails, and report
/// that step again. `Kind` lets there be two.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a computation",
    label = "a statement of `do_!` is a computation, or has type `()`",
    note = "to discard a plain value, write `let _ = ..;`; a `Fork` goes on with `.either(ok, err)`"
)]
pub trait Statement<Kind> {
    /// The step that it stands for.
    type Converted: Graded;

    /// Converts it.
    fn into_step(self) -> Self::Converted;
}

/// The type `()`.
pub trait Unit {}

impl Unit for () {}

#[diagnostic::do_not_recommend]
impl<U: Unit> Statement<B0> for U {
    type Converted = Pure<()>;

    #[inline(always)]
    fn into_step(self) -> Pure<()> {
        pure(())
    }
}

#[diagnostic::do_not_recommend]
impl<M: Graded> Statement<B1> for M {
    type Converted = M;

    #[inline(always)]
    fn into_step(self) -> M {
        self
    }
}

/// Converts a statement of `do_!`.
#[inline(always)]
pub fn statement<S: Statement<Kind, Converted = M>, Kind, M>(statement: S) -> M {
    statement.into_step()
}
