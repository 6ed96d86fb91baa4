//! Two computations at once.
//!
//! Both branches are polled by one task, so they share state without locks, and each ordinary step is
//! atomic with respect to the other branch.

use super::{Async, Awaitable, Task};
use crate::Combine;
use crate::eff::evidence::{Env, Outcome};
use crate::set::Union;
use core::pin::Pin;
use core::task::{Context, Poll};
use pin_project_lite::pin_project;

/// Runs both at once, and pairs their outputs. An abort in one drops the other.
pub fn join<M, N>(
    first: M,
    second: N,
) -> Async<impl Task<Effects = Union<M::Index, N::Index>, Output = (M::Value, N::Value)>>
where
    M: Awaitable<Index: Combine<N::Index>>,
    N: Awaitable,
{
    Async { task: Join { left: Branch::new(first.into_task()), right: Branch::new(second.into_task()) } }
}

/// Runs both at once, until one returns or aborts, and drops the other. `first` is polled first.
pub fn race<M, N>(first: M, second: N) -> Async<impl Task<Effects = Union<M::Index, N::Index>, Output = M::Value>>
where
    M: Awaitable<Index: Combine<N::Index>>,
    N: Awaitable<Value = M::Value>,
{
    Async { task: Race { left: Branch::new(first.into_task()), right: Branch::new(second.into_task()) } }
}

pin_project! {
    /// A task, and then its output.
    struct Branch<T, A> {
        #[pin]
        task: Option<T>,
        output: Option<A>,
    }
}

impl<A, T: Task<Output = A>> Branch<T, A> {
    fn new(task: T) -> Self {
        Self { task: Some(task), output: None }
    }

    /// Polls the task if it is still running, and says whether the output is there.
    fn advance(self: Pin<&mut Self>, env: Env<'_, T::Effects>, cx: &mut Context<'_>) -> Outcome<bool> {
        let mut this = self.project();
        if let Some(Poll::Ready(outcome)) = this.task.as_mut().as_pin_mut().map(|task| task.poll_in(env, cx)) {
            this.task.set(None);
            *this.output = Some(outcome?);
        }
        Ok(this.output.is_some())
    }

    /// Drops the task, and takes the output.
    fn end(self: Pin<&mut Self>) -> Option<A> {
        let mut this = self.project();
        this.task.set(None);
        this.output.take()
    }
}

pin_project! {
    struct Join<L, A, R, B> {
        #[pin]
        left: Branch<L, A>,
        #[pin]
        right: Branch<R, B>,
    }
}

impl<L: Task<Effects: Combine<R::Effects>, Output = A>, A, R: Task<Output = B>, B> Task for Join<L, A, R, B> {
    type Effects = Union<L::Effects, R::Effects>;
    type Output = (A, B);

    fn poll_in(self: Pin<&mut Self>, env: Env<'_, Self::Effects>, cx: &mut Context<'_>) -> Poll<Outcome<(A, B)>> {
        let (mut this, (left, right)) = (self.project(), <L::Effects as Combine<R::Effects>>::split(env));
        let both =
            this.left.as_mut().advance(left, cx).and_then(|done| Ok(this.right.as_mut().advance(right, cx)? && done));
        if both == Ok(false) {
            return Poll::Pending;
        }
        let outputs = this.left.end().zip(this.right.end());
        Poll::Ready(both.map(|_| outputs.expect("both have ended")))
    }
}

pin_project! {
    struct Race<L, R, A> {
        #[pin]
        left: Branch<L, A>,
        #[pin]
        right: Branch<R, A>,
    }
}

impl<L: Task<Effects: Combine<R::Effects>, Output = A>, R: Task<Output = A>, A> Task for Race<L, R, A> {
    type Effects = Union<L::Effects, R::Effects>;
    type Output = A;

    fn poll_in(self: Pin<&mut Self>, env: Env<'_, Self::Effects>, cx: &mut Context<'_>) -> Poll<Outcome<A>> {
        let (mut this, (left, right)) = (self.project(), <L::Effects as Combine<R::Effects>>::split(env));
        let either =
            this.left.as_mut().advance(left, cx).and_then(|done| Ok(done || this.right.as_mut().advance(right, cx)?));
        if either == Ok(false) {
            return Poll::Pending;
        }
        let output = this.left.end().or(this.right.end());
        Poll::Ready(either.map(|_| output.expect("one has ended")))
    }
}
