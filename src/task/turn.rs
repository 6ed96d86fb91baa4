//! What passes through one poll of a task, besides its evidence.
//!
//! A task is cancelled by being dropped, unless its last poll reported a clean-up. Then it is polled on with
//! [`Turn::is_cancelled`] set, does nothing but run its clean-ups, and ends.

use crate::computation::clean_up::Parked;
use crate::index::abort::{Abort, Outcome};
use crate::index::effect::{EffectSet, Env};
use alloc::sync::{Arc, Weak};
use alloc::vec::Vec;
use core::cell::{Cell, RefCell};
use core::task::{Poll, Waker};
use std::sync::{Mutex, MutexGuard, PoisonError};

/// One poll.
pub struct Turn<'t> {
    pub(crate) waker: &'t Waker,
    /// From the caller: the task is to end as soon as its clean-ups have run.
    pub(crate) is_cancelled: bool,
    /// From a task that is still pending: dropping it now would skip a clean-up.
    pub(crate) has_clean_up: bool,
}

impl<'t> Turn<'t> {
    #[inline(always)]
    pub(crate) fn new(waker: &'t Waker, is_cancelled: bool) -> Self {
        Self { waker, is_cancelled, has_clean_up: false }
    }
}

/// The abort with which a task will end, once the clean-ups inside it have run.
#[derive(Default)]
pub(super) struct Ending(Option<Parked>);

impl Ending {
    #[inline(always)]
    pub(super) fn has_begun(&self) -> bool {
        self.0.is_some()
    }

    /// Records how a part ended. As in `finally`, a later abort wins, but a cancellation hides none.
    #[cold]
    pub(super) fn record<E: EffectSet>(&mut self, env: Env<'_, E>, abort: Abort) {
        if abort != Abort::CANCELLED || self.0.is_none() {
            self.0 = Some(Parked::new(env, abort));
        }
    }

    /// The abort, if there is one.
    #[inline]
    pub(super) fn finish<E: EffectSet>(&mut self, env: Env<'_, E>) -> Outcome<()> {
        self.0.take().map_or(Ok(()), |parked| Err(parked.resume(env)))
    }
}

/// A mutex that guards no invariant, so a panic under it does no harm.
pub(super) fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// A pending step that has a clean-up holds one of these, with the waker that makes its adapter poll it.
pub(super) type Reminder = Arc<Mutex<Waker>>;

/// What the steps of a body tell it during one poll.
pub(super) struct Progress<'p> {
    /// No step may start or go on: the body has aborted or been cancelled.
    pub(super) is_halted: Cell<bool>,
    pub(super) abort: Cell<Option<Abort>>,
    /// While the body is only running clean-ups: its task's waker.
    pub(super) winding_down: Option<&'p Waker>,
    /// Whether a clean-up that was polled is still pending.
    pub(super) is_cleaning: Cell<bool>,
    pub(super) reminders: &'p Reminders,
}

/// The pending steps of a body that have a clean-up.
#[derive(Default)]
// Most bodies have none, and as a box it then takes less room.
pub(super) struct Reminders(RefCell<Option<alloc::boxed::Box<Vec<Weak<Mutex<Waker>>>>>>);

impl Reminders {
    /// Adds a step, or updates its waker.
    #[cold]
    pub(super) fn note(&self, reminder: &mut Option<Reminder>, waker: &Waker) {
        match reminder {
            Some(known) => locked(known).clone_from(waker),
            None => {
                let new = reminder.insert(Arc::new(Mutex::new(waker.clone())));
                self.0.borrow_mut().get_or_insert_default().push(Arc::downgrade(new));
            }
        }
    }

    /// Whether any is left.
    #[inline(always)]
    pub(super) fn any(&mut self) -> bool {
        self.0.get_mut().as_mut().is_some_and(|steps| {
            steps.retain(|step| step.strong_count() > 0);
            !steps.is_empty()
        })
    }

    pub(super) fn wake_all(&mut self) {
        for step in self.0.get_mut().iter().flat_map(|steps| steps.iter()).filter_map(Weak::upgrade) {
            locked(&step).wake_by_ref();
        }
    }
}

/// `Pending`, for a task that is still running a clean-up.
pub(super) fn cleaning<A>(turn: &mut Turn<'_>) -> Poll<A> {
    turn.has_clean_up = true;
    Poll::Pending
}
