//! A grade as a graded monad. It does what the monad of effects does, and adds its own index.

use super::rules::{AtMost, Grade, Joined, Sequenced};
use super::steps::{Gradable, Grading, WithGrade, graded};
use crate::computation::lift::{Lift, TakesSteps};
use crate::computation::monad::Effectful;
use crate::computation::pure::{Pure, pure};
use crate::monad::{Bind, Either, Graded, GradedMonad, Join, Plus, Subeffect, Then};
use crate::set::HNil;

#[diagnostic::do_not_recommend]
impl<T: Grade, I, M: Graded<Monad = Effectful>> Graded for WithGrade<T, I, M> {
    type Monad = Grading<T>;
    type Index = (I, M::Index);
    type Value = M::Value;
}

impl<T: Grade> GradedMonad for Grading<T> {
    type Unit = (T::Unit, HNil);
    type Pure<A> = WithGrade<T, T::Unit, Pure<A>>;

    #[inline(always)]
    fn pure<A>(value: A) -> Self::Pure<A> {
        graded(pure(value))
    }
}

impl<T: Grade> TakesSteps for Grading<T> {}

impl<T: Grade, M: Gradable> Lift<M> for Grading<T> {
    type Lifted = WithGrade<T, T::Unit, M>;

    #[inline(always)]
    fn lift(computation: M) -> Self::Lifted {
        graded(computation)
    }
}

impl<T: Sequenced<I, J>, I, J, E, F> Plus<(I, E), (J, F)> for Grading<T>
where
    Effectful: Plus<E, F>,
{
    type Sum = (T::Out, <Effectful as Plus<E, F>>::Sum);
}

/// The continuation `K`, without the grade on its result.
#[derive(Clone)]
pub struct Ungraded<K>(K);

impl<A, T, J, N, K: Then<A, Next = WithGrade<T, J, N>>> Then<A> for Ungraded<K> {
    type Next = N;

    #[inline(always)]
    fn resume(self, value: A) -> N {
        self.0.resume(value).0
    }
}

impl<T: Sequenced<I, J>, I, J, M, N, K> Bind<WithGrade<T, I, M>, WithGrade<T, J, N>, K> for Grading<T>
where
    M: Gradable,
    N: Gradable,
    K: Then<M::Value, Next = WithGrade<T, J, N>>,
    Effectful: Bind<M, N, Ungraded<K>>,
{
    type Output = WithGrade<T, T::Out, <Effectful as Bind<M, N, Ungraded<K>>>::Output>;

    #[inline(always)]
    fn bind(first: WithGrade<T, I, M>, rest: K) -> Self::Output {
        graded(Effectful::bind(first.0, Ungraded(rest)))
    }
}

impl<T: Joined<I, J>, I, J, L, R> Join<WithGrade<T, I, L>, WithGrade<T, J, R>> for Grading<T>
where
    L: Gradable,
    R: Gradable<Value = L::Value>,
    Effectful: Join<L, R>,
{
    type Output = WithGrade<T, T::Out, <Effectful as Join<L, R>>::Output>;

    #[inline(always)]
    fn join(chosen: Either<WithGrade<T, I, L>, WithGrade<T, J, R>>) -> Self::Output {
        graded(Effectful::join(chosen.map(|left| left.0, |right| right.0)))
    }
}

impl<T: AtMost<I, J>, I, J, M: Gradable, E> Subeffect<WithGrade<T, I, M>, (J, E)> for Grading<T>
where
    Effectful: Subeffect<M, E>,
{
    type Output = WithGrade<T, J, <Effectful as Subeffect<M, E>>::Output>;

    #[inline(always)]
    fn sub(computation: WithGrade<T, I, M>) -> Self::Output {
        computation.sub()
    }
}
