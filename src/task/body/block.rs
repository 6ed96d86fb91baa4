//! The `async` blocks inside an async body.
//!
//! A block that has steps is dropped as soon as its body ends, so that the clean-ups beside it can have what it holds.
//! Any block stops an abort that unwinds from a closure, if that would go on to drop a clean-up.

use crate::task::loan::link::{Link, with_progress};
use crate::task::poll::halting::{Halt, dropping, is_shielded, passes_clean_up, unwind_to};
use crate::task::poll::parts::Reminder;
use crate::task::poll::progress::{CleanUps, Region};
use alloc::sync::Arc;
use alloc::vec::Vec;
use core::pin::Pin;
use core::task::{Context, Poll, Waker};
use pin_project_lite::pin_project;

pin_project! {
    /// An `async` block in an effectful body.
    #[must_use = "futures do nothing unless you `.await` or poll them"]
    #[project = BlockParts]
    pub enum AsyncBlock<B> {
        Open { watch: Watch, #[pin] block: B },
        Dropped { halt: Halt },
    }
}

/// What a block keeps between polls.
pub struct Watch {
    /// The body that it has steps of.
    body: Option<u64>,
    halt: Halt,
    clean_ups: Option<Arc<()>>,
    reminder: Reminder,
}

/// A block that has steps.
#[inline(always)]
pub fn block_of<E, B: Future>(link: &Link<E>, block: B) -> AsyncBlock<B> {
    AsyncBlock::Open { watch: Watch::new(Some(link.body())), block }
}

/// Any other. It may be spawned, or outlive the body.
#[inline(always)]
pub fn plain_block<B: Future>(block: B) -> AsyncBlock<B> {
    AsyncBlock::Open { watch: Watch::new(None), block }
}

enum Next {
    Poll,
    Wait,
    Drop,
}

impl Watch {
    #[inline]
    fn new(body: Option<u64>) -> Self {
        Self { body, halt: Halt::NONE, clean_ups: None, reminder: Reminder::NONE }
    }

    /// If the block's body is ending, and the block with it: whether the body has come to cancel its steps.
    fn is_cancelled(&self) -> Option<bool> {
        let body = self.body?;
        let halted = with_progress(body, |progress| progress.region.halted_by.get().map(|_| progress.is_winding_down));
        halted.flatten().filter(|_| !is_shielded(body))
    }

    fn has_clean_up(&self) -> bool {
        self.clean_ups.as_ref().is_some_and(|shares| Arc::strong_count(shares) > 1)
    }

    fn before_poll(&mut self, waker: &Waker) -> Next {
        match (self.body, self.is_cancelled()) {
            (Some(body), Some(false)) => {
                self.halt.begin(body, waker);
                Next::Wait
            }
            (_, Some(true)) if !self.has_clean_up() => Next::Drop,
            _ => Next::Poll,
        }
    }

    fn after_pending(&mut self, waker: &Waker) -> Next {
        if self.is_cancelled() == Some(true) && !self.has_clean_up() {
            return Next::Drop;
        }
        if let Some(body) = self.body {
            with_progress(body, |progress| {
                if progress.region.halted_by.get().is_some() && is_shielded(body) {
                    self.reminder = Reminder::NONE;
                } else {
                    progress.state.note(&mut self.reminder, waker, Vec::new());
                }
            });
        }
        Next::Wait
    }

    fn after_unwinding(&mut self, region: &Region<'_>, waker: &Waker) -> Next {
        if let Some(body) = region.halted_by.get().filter(|body| !passes_clean_up(*body)) {
            unwind_to(body);
        }
        self.halt.note(region, waker);
        Next::Drop
    }
}

impl<B: Future> Future for AsyncBlock<B> {
    type Output = B::Output;

    fn poll(mut self: Pin<&mut Self>, cx: &mut Context<'_>) -> Poll<B::Output> {
        let (watch, block) = match self.as_mut().project() {
            BlockParts::Open { watch, block } => (watch, block),
            BlockParts::Dropped { halt } => {
                halt.stall(cx.waker());
                return Poll::Pending;
            }
        };
        let mut next = watch.before_poll(cx.waker());
        if matches!(next, Next::Poll) {
            let clean_ups = CleanUps::new(watch.clean_ups.take());
            let region = Region { clean_ups: Some(&clean_ups), ..Region::default() };
            match region.run(|| block.poll(cx)) {
                Some(Poll::Ready(value)) => {
                    watch.reminder = Reminder::NONE;
                    return Poll::Ready(value);
                }
                Some(Poll::Pending) => {
                    watch.clean_ups = clean_ups.into_inner();
                    next = watch.after_pending(cx.waker());
                }
                None => next = watch.after_unwinding(&region, cx.waker()),
            }
        }
        if matches!(next, Next::Drop) {
            let halt = watch.halt;
            dropping(&mut || self.set(Self::Dropped { halt }));
        }
        Poll::Pending
    }
}
