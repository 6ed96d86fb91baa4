//! An async body that has no steps, as most methods of handlers are. It needs no evidence, and has no clean-up.

use super::step::awaited_whole;
use crate::index::abort::Outcome;
use crate::index::declarable::Declarable;
use crate::index::effect::List;
use crate::task::computation::{Async, Task};
use crate::task::poll::halting::dropping;
use crate::task::poll::turn::{Turn, cancelled};
use core::marker::PhantomData;
use core::pin::Pin;
use core::task::{Context, Poll};
use pin_project_lite::pin_project;

pin_project! {
    /// The task of a body with the list `L`, whose `async` block is `B`.
    #[project = SteplessParts]
    pub enum Stepless<L, B> {
        Live { #[pin] block: B, index: PhantomData<fn() -> L> },
        Dropped,
    }
}

/// A body whose index is declared.
#[inline]
pub fn declare_stepless<L: Declarable, B: Future>(block: B) -> Async<Stepless<L, B>> {
    Async { task: Stepless::Live { block, index: PhantomData } }
}

impl<L: List, B: Future> Task for Stepless<L, B> {
    type Effects = L::Set;
    type Output = B::Output;
    awaited_whole!();

    #[inline]
    fn poll_in(mut self: Pin<&mut Self>, turn: &mut Turn<'_>) -> Poll<Outcome<B::Output>> {
        match self.as_mut().project() {
            SteplessParts::Live { block, .. } if !turn.is_cancelled() => {
                block.poll(&mut Context::from_waker(turn.waker)).map(Ok)
            }
            _ => {
                dropping(&mut || self.set(Self::Dropped));
                cancelled()
            }
        }
    }
}
