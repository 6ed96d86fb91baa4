//! What a child shares with its handle and its group.

use super::group::{GroupMember, Panic};
use crate::task::poll::sync::{keep_waker, locked};
use core::sync::atomic::{AtomicBool, Ordering::Relaxed};
use core::task::{Poll, Waker};
use std::sync::Mutex;

/// How a child ended.
pub(super) enum End<A> {
    Returned(A),
    Panicked(Panic),
    Cancelled,
    /// Its runtime dropped it.
    Lost,
    /// Its handle or its scope has taken the end.
    Taken,
}

pub(super) struct Slot<A> {
    /// It is set under the mutex, so a child that leaves its waker there cannot miss it.
    is_cancelled: AtomicBool,
    state: Mutex<State<A>>,
}

struct State<A> {
    end: Option<End<A>>,
    child: Option<Waker>,
    awaiter: Option<Waker>,
    has_handle: bool,
}

impl<A> Slot<A> {
    pub(super) fn new(has_handle: bool) -> Self {
        let state = State { end: None, child: None, awaiter: None, has_handle };
        Self { is_cancelled: AtomicBool::new(false), state: Mutex::new(state) }
    }

    pub(super) fn is_cancelled(&self) -> bool {
        self.is_cancelled.load(Relaxed)
    }

    /// For a child that is pending. Under `VirtualTime`, its waker is also what keeps it alive.
    pub(super) fn wait(&self, waker: &Waker, knows_of_cancel: bool) {
        keep_waker(&mut locked(&self.state).child, waker);
        if self.is_cancelled() && !knows_of_cancel {
            waker.wake_by_ref();
        }
    }

    /// Leaves `end` for the handle, or gives it back if there is none.
    pub(super) fn end(&self, end: End<A>) -> Option<End<A>> {
        let mut state = locked(&self.state);
        let (_child, awaiter) = (state.child.take(), state.awaiter.take());
        let unwanted = if state.has_handle { state.end.replace(end) } else { Some(end) };
        drop(state);
        awaiter.into_iter().for_each(Waker::wake);
        unwanted
    }

    /// Takes the end. A cancellation stays there.
    pub(super) fn poll_end(&self, waker: &Waker) -> Poll<End<A>> {
        let mut state = locked(&self.state);
        match &mut state.end {
            Some(End::Cancelled) => Poll::Ready(End::Cancelled),
            Some(end) => Poll::Ready(core::mem::replace(end, End::Taken)),
            None => {
                keep_waker(&mut state.awaiter, waker);
                Poll::Pending
            }
        }
    }

    /// For a handle that is dropped. Gives what it has not taken.
    pub(super) fn detach(&self) -> Option<End<A>> {
        let mut state = locked(&self.state);
        (state.has_handle, state.awaiter) = (false, None);
        state.end.take()
    }

    pub(super) fn request_cancel(&self) {
        let mut state = locked(&self.state);
        self.is_cancelled.store(true, Relaxed);
        let child = state.child.take();
        drop(state);
        child.into_iter().for_each(Waker::wake);
    }
}

impl<A: Send> GroupMember for Slot<A> {
    fn cancel(&self) {
        self.request_cancel();
    }

    fn has_panic(&self) -> bool {
        matches!(locked(&self.state).end, Some(End::Panicked(_)))
    }

    fn take_panic(&self) -> Option<Panic> {
        let mut state = locked(&self.state);
        let end = state.end.as_mut().filter(|end| matches!(end, End::Panicked(_)))?;
        if let End::Panicked(panic) = core::mem::replace(end, End::Taken) { Some(panic) } else { None }
    }
}
