//! The pending blocks of a body and the steps in them, which it must reach when it winds down.
//!
//! An adapter may poll only the futures that were woken, so each part leaves its waker here. A part that has been woken
//! is *due* until a poll reaches it. One that stays due is in a future that the body has stopped polling.

use super::rare::Rare;
use super::sync::locked;
use alloc::sync::{Arc, Weak};
use alloc::task::Wake;
use alloc::vec::Vec;
use core::task::Waker;
use std::sync::Mutex;

/// How many polls in a row may reach no part that is due, before the body gives those up. Tokio's `select!` polls
/// nothing while its task's budget is spent, and `FuturesUnordered` stops early to be fair.
const PATIENCE: u16 = 1024;

/// The parts of one body.
#[derive(Default)]
pub(crate) struct Parts {
    all: Vec<Weak<Part>>,
    agenda: Arc<Mutex<Agenda>>,
    /// Those that the current poll should reach.
    expected: Vec<Weak<Part>>,
    has_begun: bool,
    idle_polls: u16,
}

#[derive(Default)]
struct Agenda {
    due: Vec<Weak<Part>>,
    task: Option<Waker>,
}

struct Part {
    agenda: Arc<Mutex<Agenda>>,
    pending: Mutex<Pending>,
}

#[derive(Default)]
struct Pending {
    /// What makes its adapter poll it. A part that is over, or has been given up, has none.
    waker: Option<Waker>,
    /// If it is a step with a clean-up: a share for the body, and for each block on the way there.
    _shares: Vec<Arc<()>>,
    is_reached: bool,
}

/// Its task is woken too, in case the adapter is not being polled.
impl Wake for Part {
    fn wake(self: Arc<Self>) {
        let adapter = locked(&self.pending).waker.clone();
        let task = {
            let mut agenda = locked(&self.agenda);
            agenda.due.push(Arc::downgrade(&self));
            agenda.task.take()
        };
        adapter.into_iter().chain(task).for_each(Waker::wake);
    }
}

/// Keeps a part in its body's list, until it is dropped.
pub struct Reminder(Rare<Listed>);

struct Listed(Arc<Part>);

impl Drop for Listed {
    fn drop(&mut self) {
        *locked(&self.0.pending) = Pending::default();
    }
}

impl Reminder {
    pub(crate) const NONE: Self = Self(Rare(None));

    #[inline]
    pub(crate) fn is_set(&self) -> bool {
        self.0.0.is_some()
    }

    /// The waker for a step that is being cancelled.
    pub(crate) fn waker(&self) -> Option<Waker> {
        self.0.0.as_ref().map(|part| Arc::clone(&part.0).into())
    }
}

impl Parts {
    /// Notes that a part has been polled, and is pending.
    pub(crate) fn note(&mut self, reminder: &mut Reminder, waker: &Waker, shares: Vec<Arc<()>>) {
        let part = reminder.0.0.get_or_insert_with(|| {
            if self.all.len() == self.all.capacity() {
                self.all.retain(|part| part.strong_count() > 0);
                self.all.reserve(self.all.len());
            }
            let part = Arc::new(Part { agenda: Arc::clone(&self.agenda), pending: Mutex::default() });
            self.all.push(Arc::downgrade(&part));
            Listed(part)
        });
        *locked(&part.0.pending) = Pending { waker: Some(waker.clone()), _shares: shares, is_reached: true };
    }

    fn wake_all(&self) {
        self.all.iter().filter_map(Weak::upgrade).for_each(Wake::wake);
    }

    /// Goes before each poll of a body that winds down, on the task with this waker.
    pub(crate) fn before_poll(&mut self, task: &Waker) {
        if !core::mem::replace(&mut self.has_begun, true) {
            self.wake_all();
        }
        let mut agenda = locked(&self.agenda);
        (self.expected, agenda.task) = (core::mem::take(&mut agenda.due), Some(task.clone()));
        drop(agenda);
        for part in self.expected.iter().filter_map(Weak::upgrade) {
            let mut pending = locked(&part.pending);
            pending.is_reached = false;
            // The poll in which it was woken may have used up its adapter's wake-up.
            let adapter = pending.waker.clone();
            drop(pending);
            adapter.into_iter().for_each(Waker::wake);
        }
    }

    /// Goes after it. Asks for another if a part was missed, and in the end gives that part up.
    pub(crate) fn after_poll(&mut self, task: &Waker) {
        let expected: Vec<Arc<Part>> = self.expected.drain(..).filter_map(|part| part.upgrade()).collect();
        let is_missed = |part: &&Arc<Part>| {
            let pending = locked(&part.pending);
            pending.waker.is_some() && !pending.is_reached
        };
        let missed: Vec<&Arc<Part>> = expected.iter().filter(is_missed).collect();
        self.idle_polls = if missed.is_empty() || missed.len() < expected.len() { 0 } else { self.idle_polls + 1 };
        if self.idle_polls == PATIENCE {
            missed.iter().for_each(|part| *locked(&part.pending) = Pending::default());
            // Others may be waiting for these, in the same future.
            self.all.retain(|part| part.upgrade().is_some_and(|part| locked(&part.pending).waker.is_some()));
            self.wake_all();
            self.idle_polls = 0;
        } else if !missed.is_empty() {
            locked(&self.agenda).due.extend(missed.into_iter().map(Arc::downgrade));
            task.wake_by_ref();
        }
    }
}
