//! The parent's end of a child.

use super::group::Group;
use super::slot::{End, Slot};
use alloc::sync::Arc;
use core::fmt::{self, Debug, Formatter};
use core::pin::Pin;
use core::task::{Context, Poll, Waker, ready};

/// A future of a child's output, from [`spawn`](super::spawn). Dropping it leaves the child running.
///
/// # Panics
///
/// Awaiting it resumes the child's panic. If the child's scope has cancelled it, there is no output: work in that scope
/// waits until it is cancelled too, and a clean-up or code outside the scope panics. Those can await
/// [`cancel`](Self::cancel) instead.
pub struct Child<A> {
    slot: Arc<Slot<A>>,
    group: Arc<Group>,
    is_taken: bool,
}

impl<A> Child<A> {
    pub(super) fn new(slot: Arc<Slot<A>>, group: Arc<Group>) -> Self {
        Self { slot, group, is_taken: false }
    }

    /// Cancels the child now, as [`race`](crate::task::race) cancels its loser.
    ///
    /// The result may be dropped or awaited. It ends once the child's `finally`s have run, with the output if the child
    /// got that far, or with its panic. What the child has spawned goes on, unless that was inside a [`scope`](super::scope) of its own.
    ///
    /// ```
    /// # use graded::{prelude::*, task::*}; use std::time::Duration; futures::executor::block_on(async {
    /// let work = eff!(async { spawn(Timer::sleep(Duration::from_secs(60))).perform().cancel().await });
    /// assert_eq!(work.with_runtime(VirtualTime::new()).await, None);
    /// # });
    /// ```
    pub fn cancel(self) -> Cancelling<A> {
        self.slot.request_cancel();
        Cancelling(self)
    }

    fn poll_output(&mut self, waker: &Waker) -> Poll<Option<A>> {
        let end = ready!(self.slot.poll_end(waker));
        let was_taken = core::mem::replace(&mut self.is_taken, !matches!(end, End::Cancelled));
        match end {
            End::Returned(output) => Poll::Ready(Some(output)),
            End::Cancelled => Poll::Ready(None),
            End::Panicked(panic) => std::panic::resume_unwind(panic),
            End::Lost => panic!("a child was awaited after its runtime had shut down"),
            End::Taken if was_taken => panic!("polled after it ended"),
            End::Taken => panic!("a child panicked, and its scope has ended with that panic"),
        }
    }
}

impl<A> Future for Child<A> {
    type Output = A;

    fn poll(mut self: Pin<&mut Self>, cx: &mut Context<'_>) -> Poll<A> {
        if let Some(output) = ready!(self.poll_output(cx.waker())) {
            return Poll::Ready(output);
        }
        assert!(
            !self.group.spares_caller() && !self.group.is_closed(cx.waker()),
            "a child was awaited that its scope had cancelled: await `child.cancel()`, which gives an `Option`"
        );
        Poll::Pending
    }
}

impl<A> Drop for Child<A> {
    fn drop(&mut self) {
        if !self.is_taken
            && let Some(End::Panicked(panic)) = self.slot.detach()
        {
            self.group.report(panic);
        }
    }
}

impl<A> Debug for Child<A> {
    fn fmt(&self, formatter: &mut Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Child").finish_non_exhaustive()
    }
}

/// The future that [`Child::cancel`] gives.
#[derive(Debug)]
pub struct Cancelling<A>(Child<A>);

impl<A> Future for Cancelling<A> {
    type Output = Option<A>;

    fn poll(mut self: Pin<&mut Self>, cx: &mut Context<'_>) -> Poll<Option<A>> {
        self.0.poll_output(cx.waker())
    }
}
