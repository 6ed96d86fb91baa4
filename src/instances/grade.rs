//! Any grade, together with an effect set.
//!
//! A [`Grade`] is a monoid of indices with no monad of its own. [`WithGrade`] pairs it with the effects of an ordinary
//! computation, so a `do_!` block can mix graded steps with any others. The grade is only a type: at run time there is
//! just the computation. [`Cost`](super::cost::Cost) and [`Moves`](super::protocol::Moves) are grades, and so is a pair of grades.
//!
//! Giving a step an index, and taking the index off again, each need a value of the grade. An author who keeps that value
//! private decides which steps exist.
//!
//! ```
//! use graded::instances::grade::{AtMost, Grade, Sequenced, WithGrade};
//! use graded::prelude::*;
//! use graded::typenum::{B0 as Public, B1 as Secret, Or};
//!
//! struct Secrecy;
//!
//! impl Grade for Secrecy {
//!     type Unit = Public;
//! }
//! impl<F: std::ops::BitOr<G>, G> Sequenced<F, G> for Secrecy {
//!     type Out = Or<F, G>;
//! }
//! impl<F> AtMost<F, Secret> for Secrecy {}
//!
//! label!(Salary: u32);
//!
//! let salary = WithGrade::<_, Secret, _>::new(Secrecy, ask(Salary));
//! let doubled = do_! { n <- salary; pure(n * 2) };
//! assert_eq!(doubled.release::<Secret>(Secrecy).provide(Salary, 4).run(), 8);
//! ```

use crate::computation::base::{Bound, Composed, Computation, Framed, bound};
use crate::computation::frame::Widen;
use crate::computation::install::{Handleable, Install};
use crate::computation::lift::{Host, Lift};
use crate::computation::monad::joined;
use crate::computation::pure::{Pure, pure};
use crate::index::combine::{Both, Unionable};
use crate::index::effect::EffectSet;
use crate::index::subset::Subset;
use crate::monad::{Bind, Either, Graded, GradedMonad, Join, Plus, Subeffect, Then};
use crate::set::HNil;
use core::marker::PhantomData;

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

/// An index of this grade stays true if an abort skips some of its steps. Then handlers can go around graded code.
///
/// That holds for a bound such as a cost, and not for a protocol.
pub trait Skippable: Grade {}

/// The monad of [`WithGrade`]. Its indices are pairs of an index of `T` and an effect set.
pub struct Grading<T>(PhantomData<T>);

/// The computation `M`, with the index `I` of the grade `T`.
#[must_use = "a graded computation does nothing until you release and run it"]
pub struct WithGrade<T, I, M>(M, PhantomData<fn() -> (T, I)>);

#[inline(always)]
fn graded<T, I, M>(computation: M) -> WithGrade<T, I, M> {
    WithGrade(computation, PhantomData)
}

impl<T: Grade, I, M: Computation> WithGrade<T, I, M> {
    /// Declares that `computation` has the index `I`.
    #[inline(always)]
    pub fn new(_grade: T, computation: M) -> Self {
        graded(computation)
    }

    /// The computation. It compiles only if its index is within `Limit`.
    #[inline(always)]
    pub fn release<Limit>(self, _grade: T) -> M
    where
        T: AtMost<I, Limit>,
    {
        self.0
    }

    /// The same computation, in the pair of this grade and `U`.
    #[inline(always)]
    pub fn beside<U: Grade>(self) -> WithGrade<(T, U), (I, U::Unit), M> {
        graded(self.0)
    }
}

impl<T: Grade, U: Grade, I, J, M: Computation> WithGrade<(T, U), (I, J), M> {
    /// The same computation, with its two grades in the other order.
    #[inline(always)]
    pub fn swap(self) -> WithGrade<(U, T), (J, I), M> {
        graded(self.0)
    }

    /// As [`release`](Self::release), for the first grade alone.
    #[inline(always)]
    pub fn release_first<Limit>(self, _grade: T) -> WithGrade<U, J, M>
    where
        T: AtMost<I, Limit>,
    {
        graded(self.0)
    }
}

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

#[diagnostic::do_not_recommend]
impl<T: Grade, I, M: Computation> Graded for WithGrade<T, I, M> {
    type Monad = Grading<T>;
    type Index = (I, M::Effects);
    type Value = M::Output;
}

impl<T: Grade> GradedMonad for Grading<T> {
    type Unit = (T::Unit, HNil);
    type Pure<A> = WithGrade<T, T::Unit, Pure<A>>;

    #[inline(always)]
    fn pure<A>(value: A) -> Self::Pure<A> {
        graded(pure(value))
    }
}

impl<T: Grade> Host for Grading<T> {}

impl<T: Grade, M: Computation> Lift<M> for Grading<T> {
    type Lifted = WithGrade<T, T::Unit, M>;

    #[inline(always)]
    fn lift(computation: M) -> Self::Lifted {
        graded(computation)
    }
}

impl<T: Sequenced<I, J>, I, J, E: Unionable<F>, F: EffectSet> Plus<(I, E), (J, F)> for Grading<T> {
    type Sum = (T::Out, E::Union);
}

mod ungraded {
    /// The continuation `K`, without the grade on its result.
    #[derive(Clone)]
    pub struct Ungraded<K>(pub(super) K);
}
use ungraded::Ungraded;

impl<A, T, J, N, K: Then<A, Next = WithGrade<T, J, N>>> Then<A> for Ungraded<K> {
    type Next = N;

    #[inline(always)]
    fn resume(self, value: A) -> N {
        self.0.resume(value).0
    }
}

impl<T: Sequenced<I, J>, I, J, M, N, K> Bind<WithGrade<T, I, M>, WithGrade<T, J, N>, K> for Grading<T>
where
    M: Computation<Effects: Unionable<N::Effects>>,
    N: Computation,
    K: Then<M::Output, Next = WithGrade<T, J, N>>,
{
    type Output = WithGrade<T, T::Out, Composed<Bound<M, Ungraded<K>>, Both<M::Effects, N::Effects>, N::Output>>;

    #[inline(always)]
    fn bind(first: WithGrade<T, I, M>, rest: K) -> Self::Output {
        graded(bound(first.0, Ungraded(rest)))
    }
}

impl<T: Joined<I, J>, I, J, L, R> Join<WithGrade<T, I, L>, WithGrade<T, J, R>> for Grading<T>
where
    L: Computation<Effects: Unionable<R::Effects>>,
    R: Computation<Output = L::Output>,
{
    type Output = WithGrade<T, T::Out, Composed<Either<L, R>, Both<L::Effects, R::Effects>, L::Output>>;

    #[inline(always)]
    fn join(chosen: Either<WithGrade<T, I, L>, WithGrade<T, J, R>>) -> Self::Output {
        graded(joined(chosen.map(|left| left.0, |right| right.0)))
    }
}

impl<T: AtMost<I, J>, I, J, M, E: EffectSet> Subeffect<WithGrade<T, I, M>, (J, E)> for Grading<T>
where
    M: Computation<Effects: Subset<E>>,
{
    type Output = WithGrade<T, J, Composed<Framed<M, Widen<E>>, E, M::Output>>;

    #[inline(always)]
    fn sub(computation: WithGrade<T, I, M>) -> Self::Output {
        graded(computation.0.sub())
    }
}

#[diagnostic::do_not_recommend]
impl<T, I, M: Computation> Handleable for WithGrade<T, I, M> {
    type Index = M::Effects;
    type Value = M::Output;
}

impl<T: Skippable, I, M: Install<F>, F> Install<F> for WithGrade<T, I, M> {
    type Output = WithGrade<T, I, M::Output>;

    #[inline(always)]
    fn install(self, frame: F) -> Self::Output {
        graded(self.0.install(frame))
    }
}

crate::computation::unused::is_lazy!([T, I, M] WithGrade<T, I, M>);
