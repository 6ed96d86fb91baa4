//! The two halves of a `bracket`: one task, and then one that is made of its output.

use crate::index::abort::Outcome;
use crate::index::combine::Combine;
use crate::set::Union;
use crate::task::body::step::awaited_whole;
use crate::task::computation::Task;
use crate::task::poll::turn::{Turn, cancelled};
use core::pin::Pin;
use core::task::{Poll, ready};
use pin_project_lite::pin_project;

pin_project! {
    /// A task that is made when it is first polled. No impl names the callback's signature, because rustc could not
    /// then prove a body `Send` that holds a callback of a reference.
    pub struct Unmade<F, R, T> {
        callback: Option<F>,
        argument: Option<R>,
        call: fn(F, R) -> T,
        #[pin]
        task: Option<T>,
    }
}

impl<F, R, T> Unmade<F, R, T> {
    pub(crate) fn new(callback: F, call: fn(F, R) -> T, argument: Option<R>) -> Self {
        Self { callback: Some(callback), argument, call, task: None }
    }
}

impl<F, R, T: Task> Task for Unmade<F, R, T> {
    type Effects = T::Effects;
    type Output = T::Output;
    awaited_whole!();

    fn poll_in(self: Pin<&mut Self>, turn: &mut Turn<'_>) -> Poll<Outcome<T::Output>> {
        let mut this = self.project();
        if turn.is_discarded() && this.task.is_none() {
            return cancelled();
        }
        if let Some((callback, argument)) = this.callback.take().zip(this.argument.take()) {
            this.task.set(Some((this.call)(callback, argument)));
        }
        this.task.as_pin_mut().expect("the argument is given before the first poll").poll_in(turn)
    }
}

pin_project! {
    /// The task `M`, and then the task `T` that `F` makes of its output.
    pub(crate) struct Chained<M, F, R, T> {
        #[pin]
        first: M,
        #[pin]
        rest: Unmade<F, R, T>,
    }
}

impl<M, F, R, T> Chained<M, F, R, T> {
    pub(crate) fn new(first: M, callback: F, call: fn(F, R) -> T) -> Self {
        Self { first, rest: Unmade::new(callback, call, None) }
    }
}

impl<M: Task<Effects: Combine<T::Effects>, Output = R>, F, R, T: Task> Task for Chained<M, F, R, T> {
    type Effects = Union<M::Effects, T::Effects>;
    type Output = T::Output;
    awaited_whole!();

    fn poll_in(self: Pin<&mut Self>, turn: &mut Turn<'_>) -> Poll<Outcome<T::Output>> {
        let mut this = self.project();
        if this.rest.callback.is_some() {
            *this.rest.as_mut().project().argument = Some(ready!(this.first.poll_in(turn))?);
        }
        this.rest.poll_in(turn)
    }
}
