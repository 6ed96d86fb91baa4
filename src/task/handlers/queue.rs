//! The callers that wait for a handler's lock, and those that their bodies may stop polling.
//!
//! One task uses all of it. It has a mutex only so that a [`QueueNumber`] can go with that task to another thread.

use crate::index::usage::Sharing;
use crate::task::poll::place::Place;
use crate::task::poll::probe::Stuck;
use crate::task::poll::sync::locked;
use alloc::boxed::Box;
use alloc::collections::BTreeMap;
use alloc::sync::Arc;
use alloc::vec::Vec;
use core::task::Waker;
use std::sync::Mutex;

impl Sharing {
    fn excludes(self, other: Self) -> bool {
        self == Self::Exclusive || other == Self::Exclusive
    }
}

/// The queue of one lock.
#[derive(Clone)]
pub(crate) struct Queue(Arc<Mutex<Callers>>);

/// Each caller has a number, in order of arrival.
#[derive(Default)]
struct Callers {
    effect: &'static str,
    issued: u64,
    waiting: BTreeMap<u64, (Sharing, Option<Waker>)>,
    /// Those to wake at the next change, wherever they stand.
    watching: BTreeMap<u64, Waker>,
    /// Those that wait or run in an `async` block, by the block's body.
    in_blocks: BTreeMap<(u64, u64), (Sharing, Arc<()>)>,
}

/// A caller's number. Dropping it takes the caller out of the queue.
pub(crate) struct QueueNumber {
    queue: Queue,
    number: u64,
    sharing: Sharing,
    in_blocks_of: Box<[u64]>,
}

impl Queue {
    pub(crate) fn new(effect: &'static str) -> Self {
        Self(Arc::new(Mutex::new(Callers { effect, ..Callers::default() })))
    }

    pub(crate) fn address(&self) -> usize {
        Arc::as_ptr(&self.0).addr()
    }

    /// A number for a caller at `place`.
    pub(crate) fn ticket(&self, sharing: Sharing, place: Place<'_>) -> QueueNumber {
        let mut callers = locked(&self.0);
        callers.issued += 1;
        let (number, in_blocks_of) = (callers.issued, place.in_blocks_of().collect::<Box<[u64]>>());
        callers.in_blocks.extend(in_blocks_of.iter().map(|body| ((*body, number), (sharing, Arc::default()))));
        QueueNumber { queue: self.clone(), number, sharing, in_blocks_of }
    }

    /// Whether a caller with this ticket, or a new one, must let an earlier caller go first.
    pub(crate) fn has_rival(&self, sharing: Sharing, ticket: Option<&QueueNumber>) -> bool {
        let callers = locked(&self.0);
        callers
            .waiting
            .range(..ticket.map_or(u64::MAX, |ticket| ticket.number))
            .any(|(_, (other, _))| sharing.excludes(*other))
    }

    /// Wakes those that watch, and the first that waits. If that shares the handler, so may all others that do.
    #[cold]
    pub(crate) fn wake_next(&self) {
        let mut guard = locked(&self.0);
        let Callers { waiting, watching, .. } = &mut *guard;
        let is_shared = waiting.values().next().is_some_and(|(sharing, _)| *sharing == Sharing::Shared);
        let next = waiting.values_mut().take(if is_shared { usize::MAX } else { 1 });
        let next = next.filter(|(sharing, _)| !is_shared || *sharing == Sharing::Shared);
        let wakers: Vec<Waker> =
            core::mem::take(watching).into_values().chain(next.filter_map(|(_, waker)| waker.take())).collect();
        drop(guard);
        wakers.into_iter().for_each(Waker::wake);
    }
}

impl QueueNumber {
    /// Joins the queue, or keeps its place there.
    pub(crate) fn wait(&self, waker: &Waker) {
        locked(&self.queue.0).waiting.insert(self.number, (self.sharing, Some(waker.clone())));
    }

    /// Asks to be woken at the next change.
    pub(crate) fn watch(&self, waker: &Waker) {
        locked(&self.queue.0).watching.insert(self.number, waker.clone());
    }

    /// Leaves the queue to take the lock, which frees nothing for those behind.
    pub(crate) fn redeem(&self) {
        locked(&self.queue.0).waiting.remove(&self.number);
    }

    /// Reports a caller in the way that is in a block of a body which is waiting for this one, at `place`.
    pub(crate) fn check_for_deadlock(&self, waker: &Waker, place: Place<'_>) {
        let mut guard = locked(&self.queue.0);
        let Callers { effect, waiting, watching, in_blocks, .. } = &mut *guard;
        let is_queued = waiting.contains_key(&self.number);
        for body in place.awaited_by() {
            for (&(_, other), (sharing, alive)) in in_blocks.range((body, 0)..=(body, u64::MAX)) {
                let is_running = !waiting.contains_key(&other);
                if !self.sharing.excludes(*sharing) || !(is_running || (is_queued && other < self.number)) {
                    continue;
                }
                // A `&self` call can still overtake, once another that is further ahead has started.
                let can_start = |(number, (sharing, _)): (&u64, &(Sharing, _))| {
                    *sharing == Sharing::Shared && !in_blocks.contains_key(&(body, *number))
                };
                if !is_running && self.sharing == Sharing::Shared && waiting.range(..other).any(can_start) {
                    watching.insert(self.number, waker.clone());
                    continue;
                }
                let stuck = Stuck { effect, body, blocker: Arc::downgrade(alive) };
                drop(guard);
                return place.report(&stuck);
            }
        }
    }
}

impl Drop for QueueNumber {
    fn drop(&mut self) {
        let mut callers = locked(&self.queue.0);
        callers.watching.remove(&self.number);
        for body in &self.in_blocks_of {
            callers.in_blocks.remove(&(*body, self.number));
        }
        let was_waiting = callers.waiting.remove(&self.number).is_some();
        drop(callers);
        if was_waiting {
            self.queue.wake_next();
        }
    }
}
