//! What an async body knows about its steps, and the regions between the two.

use super::place::Place;
use super::turn::{Ending, locked};
use alloc::boxed::Box;
use alloc::sync::{Arc, Weak};
use alloc::vec::Vec;
use core::cell::Cell;
use core::task::Waker;
use std::sync::Mutex;

/// How many polls in a row may miss a step before its body gives it up. Tokio's `select!` polls nothing while its
/// task's budget is spent, and `FuturesUnordered` stops early to be fair.
const PATIENCE: u8 = 64;

/// A stretch of the stack during one poll: a body, an `async` block, a branch or a clean-up.
#[derive(Default)]
pub(super) struct Region<'r> {
    /// The body, here or further out, that has ended from inside this region.
    pub(super) halted_by: Cell<Option<u64>>,
    /// Whether the steps of a body further out run in here even though that body is ending.
    pub(super) is_shield: bool,
    /// For a body or a block, which must not be dropped while a step in it has a clean-up.
    pub(super) clean_ups: Option<&'r CleanUps>,
}

/// Counts the pending steps that have a clean-up. Each holds a share, since it may be dropped at any time.
#[derive(Default)]
pub(super) struct CleanUps(Cell<Option<Arc<()>>>);

impl CleanUps {
    pub(super) fn new(shares: Option<Arc<()>>) -> Self {
        Self(Cell::new(shares))
    }

    pub(super) fn into_inner(self) -> Option<Arc<()>> {
        self.0.into_inner()
    }

    pub(super) fn share(&self) -> Arc<()> {
        let share = self.0.take().unwrap_or_default();
        self.0.set(Some(Arc::clone(&share)));
        share
    }

    #[inline]
    pub(super) fn any(&self) -> bool {
        let shares = self.0.take();
        let any = shares.as_ref().is_some_and(|shares| Arc::strong_count(shares) > 1);
        self.0.set(shares);
        any
    }
}

/// One poll of a body.
pub(super) struct Progress<'p> {
    pub(super) region: Region<'p>,
    pub(super) state: &'p State,
    pub(super) place: &'p Place<'p>,
    /// While the body is only running clean-ups: its task's waker.
    pub(super) winding_down: Option<&'p Waker>,
}

/// What a body keeps between polls.
#[derive(Default)]
pub struct State {
    pub(super) ending: Cell<Ending>,
    pub(super) is_ending: Cell<bool>,
    /// Whether the last poll ended at a step that the body awaits directly, and if so, whether that has a clean-up.
    pub(super) direct: Cell<Option<bool>>,
    /// A destructor may call a closure that performs, so the body must be dropped with its handlers in place.
    pub(super) has_closures: Cell<bool>,
    pub(super) clean_ups: CleanUps,
    // Most bodies have none, and as a box it then takes less room.
    parts: Cell<Option<Box<Parts>>>,
}

/// The blocks of a body that are pending, and the steps in them.
#[derive(Default)]
struct Parts {
    reminders: Vec<Weak<Mutex<Pending>>>,
    missed_polls: u8,
}

#[derive(Default)]
struct Pending {
    /// What makes its adapter poll it. This is empty from when it is used until the part has been reached.
    waker: Option<Waker>,
    /// If it is a step with a clean-up: a share for the body, and for each block on the way there.
    shares: Vec<Arc<()>>,
}

/// Keeps a part in its body's list, until it is dropped.
pub struct Reminder(Option<Arc<Mutex<Pending>>>);

impl Reminder {
    pub(super) const NONE: Self = Self(None);
}

impl State {
    /// Whether dropping the body now would skip something.
    #[inline]
    pub(super) fn has_clean_up(&self) -> bool {
        self.direct.get() == Some(true) || self.has_closures.get() || self.clean_ups.any()
    }

    /// Whether a poll of the body might reach a step that has a clean-up.
    pub(super) fn may_reach_clean_up(&self) -> bool {
        self.direct.get().unwrap_or_else(|| self.clean_ups.any())
    }

    fn with_parts<R>(&self, f: impl FnOnce(&mut Parts) -> R) -> R {
        let mut parts = self.parts.take().unwrap_or_default();
        let result = f(&mut parts);
        self.parts.set(Some(parts));
        result
    }

    /// Notes that a part has been polled, and is pending.
    pub(super) fn note(&self, reminder: &mut Reminder, waker: &Waker, shares: Vec<Arc<()>>) {
        let part = reminder.0.get_or_insert_with(|| {
            let part = Arc::default();
            self.with_parts(|Parts { reminders, .. }| {
                if reminders.len() == reminders.capacity() {
                    reminders.retain(|part| part.strong_count() > 0);
                    reminders.reserve(reminders.len());
                }
                reminders.push(Arc::downgrade(&part));
            });
            part
        });
        *locked(part) = Pending { waker: Some(waker.clone()), shares };
    }

    fn live_parts(&self) -> Vec<Arc<Mutex<Pending>>> {
        self.with_parts(|Parts { reminders, .. }| {
            reminders.retain(|part| part.strong_count() > 0);
            reminders.iter().filter_map(Weak::upgrade).collect()
        })
    }

    /// An adapter may poll only the futures that were woken, so this goes before each poll of a body that is ending.
    pub(super) fn wake_parts(&self) {
        if self.direct.get().is_none() {
            self.live_parts().iter().filter_map(|part| locked(part).waker.take()).for_each(Waker::wake);
        }
    }

    /// After such a poll: whether to wait for another. If a part was missed, this asks for one.
    pub(super) fn is_winding_down(&self, waker: &Waker) -> bool {
        if self.direct.get().is_some() || !self.clean_ups.any() {
            return self.may_reach_clean_up();
        }
        let (mut is_missed, mut is_cleaning) = (false, false);
        for part in self.live_parts() {
            let part = locked(&part);
            is_missed |= part.waker.is_none();
            is_cleaning |= part.waker.is_some() && !part.shares.is_empty();
        }
        let tries_again = self.with_parts(|Parts { missed_polls, .. }| {
            *missed_polls = if is_missed && *missed_polls < PATIENCE { *missed_polls + 1 } else { 0 };
            *missed_polls > 0
        });
        if tries_again {
            waker.wake_by_ref();
        }
        tries_again || is_cleaning
    }
}
