//! A task that generic code knows to be `Send` if its computation was: fact 9.

use super::absorb::{Absorbing, Innermost};
use crate::index::abort::Outcome;
use crate::task::body::step::awaited_whole;
use crate::task::computation::{Async, Task};
use crate::task::has_task::HasTask;
use crate::task::poll::turn::Turn;
use core::pin::Pin;
use core::task::Poll;
use pin_project_lite::pin_project;

pin_project! {
    /// The task of the computation `M`.
    pub struct Converted<M: HasTask> {
        #[pin]
        task: M::Task,
    }
}

// SAFETY: by fact 9.
unsafe impl<M: HasTask + Send> Send for Converted<M> {}

impl<M: HasTask> Converted<M> {
    #[inline(always)]
    pub(in crate::task) fn new(computation: M) -> Self {
        Self { task: computation.into_task() }
    }
}

impl<M: HasTask> Task for Converted<M> {
    type Effects = M::Index;
    type Output = M::Value;
    awaited_whole!();

    #[inline(always)]
    fn poll_in(self: Pin<&mut Self>, turn: &mut Turn<'_>) -> Poll<Outcome<M::Value>> {
        self.project().task.poll_in(turn)
    }

    fn absorb(self: Pin<&mut Self>, stack: &mut Absorbing<'_, '_>) -> Option<Innermost> {
        self.project().task.absorb(stack)
    }
}

/// `M` as an async computation.
pub type IntoAsync<M> = Async<Converted<M>>;

/// Converts either kind of computation to an async one.
#[inline(always)]
pub fn as_async<M: HasTask>(computation: M) -> IntoAsync<M> {
    Async { task: Converted::new(computation) }
}
