//! What an async body knows about its steps, and the regions between the two.

use super::parts::{Parts, Reminder};
use super::place::Place;
use super::probe::Suspicion;
use super::turn::{Ending, Turn, Wish};
use crate::index::abort::Abort;
use crate::task::loan::chain::HandlerChain;
use alloc::boxed::Box;
use alloc::sync::Arc;
use alloc::vec::Vec;
use core::cell::Cell;
use core::num::NonZeroU64;
use core::task::Waker;

/// A stretch of the stack during one poll: a body, an `async` block, a branch or a clean-up.
#[derive(Default)]
pub(crate) struct Region<'r> {
    /// The body, here or further out, that has ended from inside this region.
    pub(crate) halted_by: Cell<Option<u64>>,
    /// Whether the steps of a body further out run in here even though that body is ending.
    pub(crate) is_shield: bool,
    /// Whether this is a body that is dropping its locals because it has been halted. That shields their destructors.
    pub(crate) is_leaving: Cell<bool>,
    /// For a body or a block, which must not be dropped while a step in it has a clean-up.
    pub(crate) clean_ups: Option<&'r CleanUps>,
}

/// Whether a future has been halted, and so stays pending until it is cancelled.
#[derive(Clone, Copy, Default)]
pub struct Halt {
    pub(super) by: Option<NonZeroU64>,
    pub(super) polls: u16,
}

/// Counts the pending steps that have a clean-up. Each holds a share, since it may be dropped at any time.
#[derive(Default)]
pub(crate) struct CleanUps(Cell<Option<Box<Counters>>>);

/// What those steps hold shares of. There are several only after a call has set some aside.
#[derive(Default)]
pub(crate) struct Counters(Vec<Arc<()>>);

impl CleanUps {
    fn with<R>(&self, f: impl FnOnce(&mut Vec<Arc<()>>) -> R) -> R {
        let mut counters = self.0.take().unwrap_or_default();
        counters.0.retain(|counter| Arc::strong_count(counter) > 1);
        let result = f(&mut counters.0);
        self.0.set((!counters.0.is_empty()).then_some(counters));
        result
    }

    pub(crate) fn share(&self) -> Arc<()> {
        self.with(|counters| {
            if counters.is_empty() {
                counters.push(Arc::default());
            }
            Arc::clone(&counters[0])
        })
    }

    #[inline]
    pub(crate) fn any(&self) -> bool {
        let counters = self.0.take();
        let is_used = counters.is_some();
        core::mem::forget(self.0.replace(counters));
        is_used && self.with(|counters| !counters.is_empty())
    }

    /// Stops counting the steps that are pending now, until the result is put back.
    pub(crate) fn set_aside(&self) -> Option<Box<Counters>> {
        self.0.take()
    }

    pub(crate) fn put_back(&self, aside: Counters) {
        self.with(|counters| counters.extend(aside.0));
    }
}

/// One poll of a body.
pub(crate) struct Progress<'p> {
    pub(crate) body: u64,
    pub(crate) region: Region<'p>,
    pub(crate) state: &'p State,
    pub(crate) handlers: HandlerChain<'p>,
    /// As in a [`Turn`](super::turn::Turn).
    pub(crate) may_wait: bool,
    pub(crate) place: &'p Place<'p>,
    /// Whether the body is polled only for its clean-ups.
    pub(crate) is_winding_down: bool,
    /// Whether one of its steps is cancelling its task, which runs nothing but clean-ups and destructors.
    pub(crate) is_cancelling: Cell<bool>,
}

impl<'p> Progress<'p> {
    /// The poll of one of its steps.
    #[inline(always)]
    pub(crate) fn turn<'t>(&self, waker: &'t Waker, place: &'t Place<'t>, order: Wish) -> Turn<'t>
    where
        'p: 't,
    {
        Turn { waker, place, handlers: self.handlers, may_wait: self.may_wait, order, has_clean_up: false }
    }

    /// Makes the body end with `abort`.
    #[cold]
    pub(crate) fn record(&self, abort: Abort) {
        let mut ending = self.state.ending.take();
        ending.record(self.handlers, abort);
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
    /// Set if an abort for a body further out has unwound this one, which then only waits to be cancelled.
    pub(crate) halt: Cell<Halt>,
    pub(crate) suspicion: Suspicion,
    /// The number of the callee that a step is about to await in line, or zero.
    pub(crate) callee: Cell<u64>,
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
