//! What an async body knows about its steps, and the regions between the two.

use super::parts::{Parts, Reminder};
use super::place::Place;
use super::turn::Ending;
use crate::index::abort::Abort;
use crate::index::visit::Visits;
use alloc::boxed::Box;
use alloc::sync::Arc;
use alloc::vec::Vec;
use core::cell::Cell;
use core::task::Waker;

/// A stretch of the stack during one poll: a body, an `async` block, a branch or a clean-up.
#[derive(Default)]
pub(crate) struct Region<'r> {
    /// The body, here or further out, that has ended from inside this region.
    pub(crate) halted_by: Cell<Option<u64>>,
    /// Whether the steps of a body further out run in here even though that body is ending.
    pub(crate) is_shield: bool,
    /// For a body or a block, which must not be dropped while a step in it has a clean-up.
    pub(crate) clean_ups: Option<&'r CleanUps>,
}

/// Counts the pending steps that have a clean-up. Each holds a share, since it may be dropped at any time.
#[derive(Default)]
pub(crate) struct CleanUps(Cell<Option<Arc<()>>>);

impl CleanUps {
    pub(crate) fn new(shares: Option<Arc<()>>) -> Self {
        Self(Cell::new(shares))
    }

    pub(crate) fn into_inner(self) -> Option<Arc<()>> {
        self.0.into_inner()
    }

    pub(crate) fn share(&self) -> Arc<()> {
        let share = self.0.take().unwrap_or_default();
        self.0.set(Some(Arc::clone(&share)));
        share
    }

    #[inline]
    pub(crate) fn any(&self) -> bool {
        let shares = self.0.take();
        let any = shares.as_ref().is_some_and(|shares| Arc::strong_count(shares) > 1);
        self.0.set(shares);
        any
    }
}

/// One poll of a body.
pub(crate) struct Progress<'p> {
    pub(crate) body: u64,
    pub(crate) region: Region<'p>,
    pub(crate) state: &'p State,
    pub(crate) evidence: &'p dyn Visits,
    pub(crate) place: &'p Place<'p>,
    /// Whether the body is polled only for its clean-ups.
    pub(crate) is_winding_down: bool,
    /// Whether one of its steps is cancelling its task, which runs nothing but clean-ups and destructors.
    pub(crate) is_cancelling: Cell<bool>,
}

impl Progress<'_> {
    /// Makes the body end with `abort`.
    #[cold]
    pub(crate) fn record(&self, abort: Abort) {
        let mut ending = self.state.ending.take();
        ending.record(self.evidence, abort);
        self.state.ending.set(ending);
        self.state.is_ending.set(true);
    }
}

/// What a body keeps between polls.
#[derive(Default)]
pub struct State {
    pub(crate) ending: Cell<Ending>,
    pub(crate) is_ending: Cell<bool>,
    /// Whether the last poll ended at a step that the body awaits directly, and if so, whether that has a clean-up.
    pub(crate) direct: Cell<Option<bool>>,
    /// A destructor may call a closure that performs, so the body must be dropped with its handlers in place.
    pub(crate) has_closures: Cell<bool>,
    pub(crate) clean_ups: CleanUps,
    // Most bodies have none, and as a box it then takes less room.
    parts: Cell<Option<Box<Parts>>>,
}

impl State {
    /// Whether dropping the body now would skip something.
    #[inline]
    pub(crate) fn has_clean_up(&self) -> bool {
        self.direct.get() == Some(true) || self.has_closures.get() || self.clean_ups.any()
    }

    /// Whether a poll of the body might reach a step that has a clean-up.
    pub(crate) fn may_reach_clean_up(&self) -> bool {
        self.direct.get().unwrap_or_else(|| self.clean_ups.any())
    }

    pub(crate) fn with_parts<R>(&self, f: impl FnOnce(&mut Parts) -> R) -> R {
        let mut parts = self.parts.take().unwrap_or_default();
        let result = f(&mut parts);
        self.parts.set(Some(parts));
        result
    }

    /// Notes that a part has been polled, and is pending.
    pub(crate) fn note(&self, reminder: &mut Reminder, waker: &Waker, shares: Vec<Arc<()>>) {
        self.with_parts(|parts| parts.note(reminder, waker, shares));
    }
}
