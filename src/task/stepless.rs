//! An async body that has no steps, as most methods of handlers are. It needs no evidence, and has no clean-up.

use super::computation::{Async, Task};
use super::halting::dropping;
use super::turn::{Turn, cancelled};
use crate::index::abort::Outcome;
use crate::index::declarable::Declarable;
use crate::index::effect::{EffectSet, Env};
use core::marker::PhantomData;
use core::pin::Pin;
use core::task::{Context, Poll};
use pin_project_lite::pin_project;

pin_project! {
    /// The task of a body with index `E` and output `A`, whose `async` block is `B`.
    #[project = SteplessParts]
    pub enum Stepless<E, A, B> {
        Live { #[pin] block: B, index: PhantomData<fn() -> (E, A)> },
        Dropped,
    }
}

/// A body whose index is declared.
#[inline(always)]
pub fn declare_stepless<L: Declarable, A, B: Future<Output = A>>(
    block: impl FnOnce(()) -> B,
) -> Async<Stepless<L::Set, A, B>> {
    Async { task: Stepless::Live { block: block(()), index: PhantomData } }
}

impl<E: EffectSet, A, B: Future<Output = A>> Task for Stepless<E, A, B> {
    type Effects = E;
    type Output = A;

    #[inline(always)]
    fn poll_in(mut self: Pin<&mut Self>, _: Env<'_, E>, turn: &mut Turn<'_>) -> Poll<Outcome<A>> {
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
