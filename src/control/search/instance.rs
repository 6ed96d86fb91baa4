//! Searches as an instance of the graded-monad interface, in continuation-passing style.

use super::sink::{self, Sink};
use crate::computation::base::Computation;
use crate::computation::lift::{Lift, TakesSteps};
use crate::computation::pure::{Pure, pure};
use crate::index::abort::{Never, Outcome};
use crate::index::combine::Combine;
use crate::index::effect::{EffectSet, Env};
use crate::index::subset::Subset;
use crate::monad::node::{Chain, Node};
use crate::monad::{Bind, Either, Graded, GradedMonad, Join, Plus, Subeffect, Then};
use crate::set::{HNil, Union};

/// The monad of [`Search`](super::Search).
pub enum Searching {}

/// A computation of [`Searching`].
#[must_use = "a search does nothing until you take its answers with `.all()`, `.first()` or `.fold(..)`"]
pub trait Explore: Graded<Monad = Searching, Index: EffectSet> {
    /// Sends each answer to `sink`.
    fn explore(self, env: Env<'_, Self::Index>, sink: &mut impl Sink<Self::Value>) -> Outcome<()>;
}

/// A search with index `E` and answers of type `A`, made of the parts `P`.
pub type Tree<E, A, P> = Node<Searching, E, A, P>;

impl<E: EffectSet, A, P: Branching<E, A>> Explore for Tree<E, A, P> {
    #[inline(always)]
    fn explore(self, env: Env<'_, E>, sink: &mut impl Sink<A>) -> Outcome<()> {
        self.0.explore(env, sink)
    }
}

/// What a [`Tree`] does.
pub trait Branching<E: EffectSet, A> {
    /// As [`Explore::explore`].
    fn explore(self, env: Env<'_, E>, sink: &mut impl Sink<A>) -> Outcome<()>;
}

/// One branch for each item.
#[derive(Clone)]
pub struct Choice<I>(I);

impl<I: IntoIterator> Branching<HNil, I::Item> for Choice<I> {
    #[inline(always)]
    fn explore(self, _: Env<'_, HNil>, sink: &mut impl Sink<I::Item>) -> Outcome<()> {
        for item in self.0 {
            sink.accept(item)?;
        }
        Ok(())
    }
}

/// Goes on once with each item.
///
/// ```
/// # use graded::{control::search::*, prelude::*};
/// assert_eq!(do_! { a <- choose([1, 2]); b <- choose([10, 20]); pure(a + b) }.all().run(), [11, 21, 12, 22]);
/// ```
#[inline(always)]
pub fn choose<I: IntoIterator>(items: I) -> Tree<HNil, I::Item, Choice<I>> {
    Tree::new(Choice(items))
}

/// Ends this branch. Its value is `!`.
///
/// ```
/// # use graded::{control::search::*, prelude::*};
/// assert_eq!(do_! { n <- choose(1..4); if n == 2 { fail() } else { pure(n) } }.all().run(), [1, 3]);
/// ```
#[inline(always)]
pub fn fail() -> Tree<HNil, Never, Choice<Option<Never>>> {
    choose(None)
}

/// Ends this branch unless `condition` holds.
///
/// ```
/// # use graded::{control::search::*, prelude::*};
/// assert_eq!(do_! { n <- choose(1..7); guard(n % 3 == 0); pure(n) }.all().run(), [3, 6]);
/// ```
#[inline(always)]
pub fn guard(condition: bool) -> Tree<HNil, (), Choice<Option<()>>> {
    choose(condition.then_some(()))
}

/// An `Eff` computation, which has one answer.
#[derive(Clone)]
pub struct Single<M>(M);

impl<M: Computation> Branching<M::Effects, M::Output> for Single<M> {
    #[inline(always)]
    fn explore(self, env: Env<'_, M::Effects>, sink: &mut impl Sink<M::Output>) -> Outcome<()> {
        sink.accept(self.0.run_in(env)?)
    }
}

impl<M, N, K, E> Branching<E, N::Value> for Chain<M, K>
where
    M: Explore<Index: Combine<N::Index, Out = E>>,
    N: Explore,
    K: Then<M::Value, Next = N> + Clone,
    E: EffectSet,
{
    #[inline(always)]
    fn explore(self, env: Env<'_, E>, sink: &mut impl Sink<N::Value>) -> Outcome<()> {
        let (Self(first, rest), (left, right)) = (self, <M::Index as Combine<N::Index>>::split(env));
        first.explore(
            left,
            &mut sink::from_fn(
                #[inline(always)]
                move |value| rest.clone().resume(value).explore(right, sink),
            ),
        )
    }
}

impl<L, R, E> Branching<E, L::Value> for Either<L, R>
where
    L: Explore<Index: Combine<R::Index, Out = E>>,
    R: Explore<Value = L::Value>,
    E: EffectSet,
{
    #[inline(always)]
    fn explore(self, env: Env<'_, E>, sink: &mut impl Sink<L::Value>) -> Outcome<()> {
        let (left, right) = <L::Index as Combine<R::Index>>::split(env);
        match self {
            Self::Left(search) => search.explore(left, sink),
            Self::Right(search) => search.explore(right, sink),
        }
    }
}

/// A search at a larger index.
#[derive(Clone)]
pub struct Widened<S>(S);

impl<S: Explore<Index: Subset<E>>, E: EffectSet> Branching<E, S::Value> for Widened<S> {
    #[inline(always)]
    fn explore(self, env: Env<'_, E>, sink: &mut impl Sink<S::Value>) -> Outcome<()> {
        self.0.explore(env.narrow(), sink)
    }
}

impl GradedMonad for Searching {
    type Unit = HNil;
    type Pure<A> = Tree<HNil, A, Single<Pure<A>>>;

    #[inline(always)]
    fn pure<A>(value: A) -> Self::Pure<A> {
        Self::lift(pure(value))
    }
}

impl TakesSteps for Searching {}

impl<M: Computation> Lift<M> for Searching {
    type Lifted = Tree<M::Effects, M::Output, Single<M>>;

    #[inline(always)]
    fn lift(computation: M) -> Self::Lifted {
        Tree::new(Single(computation))
    }
}

impl<F: Combine<G>, G: EffectSet> Plus<F, G> for Searching {
    type Sum = Union<F, G>;
}

/// The continuation runs once for each answer, so it must be `Clone`.
impl<M, N, K: Clone> Bind<M, N, K> for Searching
where
    M: Graded<Monad = Self, Index: Combine<N::Index>>,
    N: Graded<Monad = Self, Index: EffectSet>,
{
    type Output = Tree<Union<M::Index, N::Index>, N::Value, Chain<M, K>>;

    #[inline(always)]
    fn bind(first: M, rest: K) -> Self::Output {
        Tree::new(Chain(first, rest))
    }
}

impl<L, R> Join<L, R> for Searching
where
    L: Graded<Monad = Self, Index: Combine<R::Index>>,
    R: Graded<Monad = Self, Index: EffectSet, Value = L::Value>,
{
    type Output = Tree<Union<L::Index, R::Index>, L::Value, Either<L, R>>;

    #[inline(always)]
    fn join(chosen: Either<L, R>) -> Self::Output {
        Tree::new(chosen)
    }
}

impl<S: Graded<Monad = Self, Index: Subset<E>>, E: EffectSet> Subeffect<S, E> for Searching {
    type Output = Tree<E, S::Value, Widened<S>>;

    #[inline(always)]
    fn sub(search: S) -> Self::Output {
        Tree::new(Widened(search))
    }
}
