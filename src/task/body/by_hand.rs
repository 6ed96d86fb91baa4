//! Bodies and steps that are written without the macros. The tests of the `unsafe` code make theirs so.

use super::declare::{Separate, declare_body, new_body};
use super::entry::Link;
use super::route::{Sorted, routed};
use crate::computation::permitted::Permitted;
use crate::index::abort::Outcome;
use crate::index::declarable::Declarable;
use crate::task::computation::{Async, Task};
use crate::task::poll::place::Waits;
use core::marker::PhantomData;
use core::pin::Pin;

/// A body whose index is declared.
pub fn declare_async<L: Declarable, A, B: Future<Output = A>>(
    block: impl FnOnce(Link<L>) -> B,
) -> Async<impl Task<Effects = L::Set, Output = A>> {
    let (body, link) = new_body();
    declare_body::<L, Separate, B>(body, block(link))
}

/// A task, until a step takes it. So no task can be polled under two bodies.
pub struct Untaken<T>(Option<Async<T>>);

impl<T> Unpin for Untaken<T> {}

/// The task of a step.
pub fn task_of<T>(step: Async<T>) -> Untaken<T> {
    Untaken(Some(step))
}

/// A step that any future may poll.
pub async fn perform_async<T: Task + Permitted<Sorted<T::Effects>, D, S>, S, D>(
    link: &Link<D>,
    rule: PhantomData<S>,
    task: Pin<&mut Untaken<T>>,
) -> Outcome<T::Output> {
    let task = task.get_mut().0.take().expect("a task is performed once");
    Ok(routed::<T, Sorted<T::Effects>, _, _, D, S>(link, rule, task).nested(Waits::InBlock).await)
}
