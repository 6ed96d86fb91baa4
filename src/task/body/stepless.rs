//! An async body that has no steps, as most methods of handlers are. It needs no evidence, and has no clean-up.

use crate::index::abort::Outcome;
use crate::index::declarable::Declarable;
use crate::index::effect::{Env, List};
use crate::task::computation::{Async, Task};
use crate::task::layer::{HasBlock, IsBody, TaskOf};
use crate::task::poll::halting::dropping;
use crate::task::poll::turn::{Turn, cancelled};
use core::marker::PhantomData;
use core::pin::Pin;
use core::task::{Context, Poll};
use pin_project_lite::pin_project;

pin_project! {
    /// The task of a body with the list `L` and output `A`, whose `async` block is `B`.
    #[project = SteplessParts]
    pub enum Stepless<L, A, B> {
        Live { #[pin] block: B, index: PhantomData<fn() -> (L, A)> },
        Dropped,
    }
}

/// A body whose index is declared.
#[inline(always)]
pub fn declare_stepless<L: Declarable, A, B: Future<Output = A>>(
    block: impl FnOnce(()) -> B,
) -> Async<Stepless<L, A, B>> {
    Async { task: Stepless::Live { block: block(()), index: PhantomData } }
}

impl<L: List, A, B: Future<Output = A>> TaskOf<L> for Stepless<L, A, B> {}

impl<L, A, B> HasBlock for Stepless<L, A, B> {
    type Block = B;
}

impl<L: List, A, B: Future<Output = A>> Task for Stepless<L, A, B> {
    type Effects = L::Set;
    type Output = A;
    type Listed = L;
    type Kind = IsBody;

    #[inline(always)]
    fn poll_in(mut self: Pin<&mut Self>, _: Env<'_, L::Set>, turn: &mut Turn<'_>) -> Poll<Outcome<A>> {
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
