//! Async computations as steps of `do_!`, which is how they carry a grade.

use super::sequel::{SequelOf, ToAsync, ToOrdinary, then_async, then_ordinary};
use crate::computation::base::Computation;
use crate::computation::frame::Widen;
use crate::computation::install::Installed;
use crate::computation::monad::Effectful;
use crate::index::abort::Outcome;
use crate::index::combine::Combine;
use crate::index::effect::EffectSet;
use crate::index::subset::Subset;
use crate::instances::grade::repetition::{Loop, Repeats};
use crate::monad::{Bind, Either, Graded, Join, Subeffect, Then};
use crate::set::Union;
use crate::task::body::step::awaited_whole;
use crate::task::computation::{Async, Task};
use crate::task::has_task::{HasTask, Immediate};
use crate::task::poll::turn::{Turn, cancelled};
use core::ops::ControlFlow;
use core::pin::Pin;
use core::task::{Poll, ready};
use pin_project_lite::pin_project;

#[diagnostic::do_not_recommend]
impl<T: Task> Graded for Async<T> {
    type Monad = Effectful;
    type Index = T::Effects;
    type Value = T::Output;
}

/// Implements bind and join for two steps, of which at least one is async. Each is a type and its task.
macro_rules! meet {
    ($([$left:ident: $left_kind:ident, $right:ident: $right_kind:ident] $m:ty, $first:ty; $n:ty, $second:ty; $rest:ident $then:ident;)*) => {$(
        #[diagnostic::do_not_recommend]
        impl<$left, $right, K> Bind<$m, $n, K> for Effectful
        where
            $left: $left_kind<Effects: Combine<$right::Effects>>,
            $right: $right_kind,
            K: Then<$left::Output, Next = $n>,
        {
            type Output = Async<SequelOf<$first, $rest<K>, $second>>;

            #[inline]
            fn bind(first: $m, rest: K) -> Self::Output {
                $then(first.into_task(), rest)
            }
        }

        #[diagnostic::do_not_recommend]
        impl<$left, $right> Join<$m, $n> for Effectful
        where
            $left: $left_kind<Effects: Combine<$right::Effects>>,
            $right: $right_kind<Output = $left::Output>,
        {
            type Output = Async<Chosen<$first, $second>>;

            #[inline]
            fn join(chosen: Either<$m, $n>) -> Self::Output {
                let task = match chosen {
                    Either::Left(left) => Chosen::Left { task: left.into_task() },
                    Either::Right(right) => Chosen::Right { task: right.into_task() },
                };
                Async { task }
            }
        }
    )*};
}

meet! {
    [T: Task, U: Task] Async<T>, T; Async<U>, U; ToAsync then_async;
    [T: Task, N: Computation] Async<T>, T; N, Immediate<N>; ToOrdinary then_ordinary;
    [M: Computation, U: Task] M, Immediate<M>; Async<U>, U; ToAsync then_async;
}

#[diagnostic::do_not_recommend]
impl<T: Task<Effects: Subset<E>>, E: EffectSet> Subeffect<Async<T>, E> for Effectful {
    type Output = Installed<Async<T>, Widen<E>>;

    #[inline]
    fn sub(computation: Async<T>) -> Self::Output {
        computation.sub()
    }
}

pin_project! {
    /// The task of one branch.
    #[project = ChosenPin]
    pub enum Chosen<L, R> {
        Left { #[pin] task: L },
        Right { #[pin] task: R },
    }
}

impl<L: Task<Effects: Combine<R::Effects>>, R: Task<Output = L::Output>> Task for Chosen<L, R> {
    type Effects = Union<L::Effects, R::Effects>;
    type Output = L::Output;
    awaited_whole!();

    fn poll_in(self: Pin<&mut Self>, turn: &mut Turn<'_>) -> Poll<Outcome<L::Output>> {
        match self.project() {
            ChosenPin::Left { task } => task.poll_in(turn),
            ChosenPin::Right { task } => task.poll_in(turn),
        }
    }
}

pin_project! {
    /// A loop whose rounds are the tasks `T`.
    pub struct Looping<I, X, F, S, T, A, B> {
        #[pin]
        round: Option<T>,
        state: Option<S>,
        plan: Loop<I, X, F, S, Async<T>, A, B>,
    }
}

#[diagnostic::do_not_recommend]
impl<T: Task, Times> Repeats<Times> for Async<T> {
    type Round = Self;
    type Looped<I: Iterator<Item = X>, X, F, S, B> = Async<Looping<I, X, F, S, T, T::Output, B>>;

    fn round(self) -> Self {
        self
    }

    fn looped<I: Iterator<Item = X>, X, F, S, B>(
        plan: Loop<I, X, F, S, Self, T::Output, B>,
        initial: S,
    ) -> Self::Looped<I, X, F, S, B> {
        Async { task: Looping { round: None, state: Some(initial), plan } }
    }
}

impl<I: Iterator<Item = X>, X, F, S, T: Task<Output = A>, A, B> Task for Looping<I, X, F, S, T, A, B> {
    type Effects = T::Effects;
    type Output = B;
    awaited_whole!();

    fn poll_in(self: Pin<&mut Self>, turn: &mut Turn<'_>) -> Poll<Outcome<B>> {
        let mut this = self.project();
        loop {
            if let Some(round) = this.round.as_mut().as_pin_mut() {
                let outcome = ready!(round.poll_in(turn));
                this.round.set(None);
                match (this.plan.decide)(outcome?) {
                    ControlFlow::Break(output) => return Poll::Ready(Ok(output)),
                    ControlFlow::Continue(state) => *this.state = Some(state),
                }
            }
            if turn.is_cancelled() {
                return cancelled();
            }
            match this.plan.next(this.state.take().expect("polled after it ended")) {
                ControlFlow::Break(output) => return Poll::Ready(Ok(output)),
                ControlFlow::Continue(round) => this.round.set(Some(round.task)),
            }
        }
    }
}
