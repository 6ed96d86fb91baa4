//! The fair lock on a handler that has async methods.
//!
//! Branches of one task may call the handler at once. A `&mut self` method has it to itself until it ends, and
//! `&self` methods share it. Callers that must wait are served in order, with two exceptions that delay nobody:
//!
//! - An ordinary computation ends within its poll, so it runs whenever no holder is in its way.
//! - A `&self` call overtakes a waiting `&mut self` call while a call that did not overtake is still running. That
//!   call may be waiting for this one, as `wait` waits for `notify`.

use super::turn::locked;
use crate::index::effect::{EffectSet, Env};
use crate::index::visit::Visit;
use alloc::collections::BTreeMap;
use alloc::sync::Arc;
use alloc::vec::Vec;
use core::cell::{Cell, OnceCell};
use core::cmp::Reverse;
use core::task::Waker;
use std::sync::Mutex;

/// How a method takes its handler.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Sharing {
    /// As `&self`.
    Shared,
    /// As `&mut self`.
    Exclusive,
}

/// How a running call was let in.
#[derive(Clone, Copy)]
pub(super) enum Hold {
    Alone,
    InTurn,
    Overtaking,
}

/// The lock. Only a queue, once someone has had to wait, needs more than cells.
#[derive(Default)]
pub struct Lock {
    /// How many calls are running, for each [`Hold`].
    holders: [Cell<u32>; 3],
    queue: OnceCell<Arc<Mutex<Queue>>>,
}

#[derive(Default)]
struct Queue {
    waiting: BTreeMap<u64, (Sharing, Option<Waker>)>,
    issued: u64,
}

/// A place in a queue. Dropping it gives the place up.
pub(super) struct Ticket {
    queue: Arc<Mutex<Queue>>,
    number: u64,
}

impl Queue {
    /// Whether a caller with this ticket, or a new one, must let an earlier caller go first.
    fn has_rival(&self, sharing: Sharing, ticket: Option<&Ticket>) -> bool {
        let mut ahead = self.waiting.range(..ticket.map_or(u64::MAX, |ticket| ticket.number));
        ahead.any(|(_, (other, _))| sharing == Sharing::Exclusive || *other == Sharing::Exclusive)
    }
}

/// Wakes the first in the queue. If that shares the handler, so may all others that do.
#[cold]
fn wake_next(queue: &Mutex<Queue>) {
    let mut guard = locked(queue);
    let is_shared = guard.waiting.values().next().is_some_and(|(sharing, _)| *sharing == Sharing::Shared);
    let next = guard.waiting.values_mut().take(if is_shared { usize::MAX } else { 1 });
    let next = next.filter(|(sharing, _)| !is_shared || *sharing == Sharing::Shared);
    let wakers: Vec<Waker> = next.filter_map(|(_, waker)| waker.take()).collect();
    drop(guard);
    wakers.into_iter().for_each(Waker::wake);
}

impl Ticket {
    /// Joins the queue, or keeps the place that `ticket` has.
    #[cold]
    fn wait(ticket: &mut Option<Self>, queue: &Arc<Mutex<Queue>>, sharing: Sharing, waker: &Waker) {
        let mut guard = locked(queue);
        guard.issued += 1;
        let ticket = ticket.get_or_insert_with(|| Self { queue: Arc::clone(queue), number: guard.issued });
        guard.waiting.insert(ticket.number, (sharing, Some(waker.clone())));
    }

    /// Leaves the queue to take the lock, which frees nothing for those behind.
    fn redeem(self) {
        locked(&self.queue).waiting.remove(&self.number);
    }
}

impl Drop for Ticket {
    fn drop(&mut self) {
        let was_waiting = locked(&self.queue).waiting.remove(&self.number).is_some();
        if was_waiting {
            wake_next(&self.queue);
        }
    }
}

impl Lock {
    #[inline(always)]
    fn count(&self, hold: Hold) -> u32 {
        self.holders[hold as usize].get()
    }

    /// Whether no running call is in the way.
    #[inline(always)]
    fn is_free(&self, sharing: Sharing) -> bool {
        let sharers =
            if sharing == Sharing::Shared { 0 } else { self.count(Hold::InTurn) | self.count(Hold::Overtaking) };
        self.count(Hold::Alone) | sharers == 0
    }

    /// Takes the lock for an async call, or queues for it.
    #[inline(always)]
    pub(super) fn acquire(&self, sharing: Sharing, ticket: &mut Option<Ticket>, waker: &Waker) -> Option<Hold> {
        let in_turn = if sharing == Sharing::Shared { Hold::InTurn } else { Hold::Alone };
        let hold = if self.queue.get().is_none() && self.is_free(sharing) {
            in_turn
        } else {
            self.contend(sharing, in_turn, ticket, waker)?
        };
        self.holders[hold as usize].update(|count| count + 1);
        Some(hold)
    }

    #[cold]
    fn contend(&self, sharing: Sharing, in_turn: Hold, ticket: &mut Option<Ticket>, waker: &Waker) -> Option<Hold> {
        let queue = self.queue.get_or_init(Arc::default);
        let has_rival = locked(queue).has_rival(sharing, ticket.as_ref());
        let is_first_to_share = self.count(Hold::InTurn) == 0;
        if !self.is_free(sharing) || (has_rival && is_first_to_share) {
            Ticket::wait(ticket, queue, sharing, waker);
            return None;
        }
        if let Some(ticket) = ticket.take() {
            // Those that may now overtake were perhaps polled a moment too early.
            if sharing == Sharing::Shared && is_first_to_share {
                wake_next(queue);
            }
            ticket.redeem();
        }
        Some(if has_rival { Hold::Overtaking } else { in_turn })
    }

    /// Holds the lock on nobody's behalf, or lets it go.
    pub(super) fn set_shut(&self, is_shut: bool) {
        if is_shut {
            self.holders[Hold::Alone as usize].set(1);
        } else if self.count(Hold::Alone) > 0 {
            self.release(Hold::Alone);
        }
    }

    #[inline(always)]
    pub(super) fn release(&self, hold: Hold) {
        self.holders[hold as usize].update(|count| count - 1);
        if let Some(queue) = self.queue.get() {
            wake_next(queue);
        }
    }
}

/// Finds the locks that an ordinary computation may need. It cannot wait half way, so it needs them all at once.
pub(super) struct Survey {
    /// Whether the computation can wait. If not, a lock that only holds back a producer does not count.
    pub(super) can_wait: bool,
    is_blocked: bool,
    /// Filled only once the computation has to wait.
    found: Option<Vec<Needed>>,
}

struct Needed {
    queue: Arc<Mutex<Queue>>,
    sharing: Sharing,
    is_free: bool,
    /// How many locks its handler's methods may need. A holder waits only for locks of a lower rank.
    rank: usize,
}

impl Survey {
    /// How many locks have been found.
    #[inline(always)]
    pub(super) fn mark(&self) -> usize {
        self.found.as_ref().map_or(0, Vec::len)
    }

    /// Adds a lock. Those that were found since `mark` are behind its handler.
    #[inline(always)]
    pub(super) fn add(&mut self, lock: &Lock, sharing: Sharing, mark: usize) {
        let is_free = lock.is_free(sharing);
        self.is_blocked |= !is_free;
        if let Some(found) = &mut self.found {
            let queue = Arc::clone(lock.queue.get_or_init(Arc::default));
            found.push(Needed { queue, sharing, is_free, rank: found.len() - mark });
        }
    }

    #[inline(always)]
    fn of<E: EffectSet>(
        env: Env<'_, E>,
        is_shared_operation: bool,
        can_wait: bool,
        found: Option<Vec<Needed>>,
    ) -> Self {
        let mut survey = Self { can_wait, is_blocked: false, found };
        _ = E::visit(env, &mut Visit::Locks { is_shared_operation, survey: &mut survey });
        survey
    }
}

/// Whether an async call holds a handler that an ordinary computation may need.
#[inline(always)]
pub(super) fn is_blocked<E: EffectSet>(env: Env<'_, E>, is_shared_operation: bool, can_wait: bool) -> bool {
    E::MAY_ABORT && Survey::of(env, is_shared_operation, can_wait, None).is_blocked
}

/// The places that an ordinary computation has in queues, in the order in which it takes them.
#[derive(Default)]
pub(super) struct Reservation(Vec<Option<Ticket>>);

impl Reservation {
    /// Queues for each lock in turn, and keeps those that it has reached. All callers go from the highest
    /// rank down, so none keeps a lock that the one it is waiting for needs.
    #[cold]
    pub(super) fn extend<E: EffectSet>(&mut self, env: Env<'_, E>, is_shared_operation: bool, waker: &Waker) {
        let mut needed = Survey::of(env, is_shared_operation, true, Some(Vec::new())).found.unwrap_or_default();
        needed.sort_by_key(|lock| (Reverse(lock.rank), Arc::as_ptr(&lock.queue), lock.sharing == Sharing::Shared));
        needed.dedup_by_key(|lock| Arc::as_ptr(&lock.queue));
        self.0.resize_with(needed.len(), || None);
        for (lock, ticket) in needed.iter().zip(&mut self.0) {
            Ticket::wait(ticket, &lock.queue, lock.sharing, waker);
            if !lock.is_free || locked(&lock.queue).has_rival(lock.sharing, ticket.as_ref()) {
                break;
            }
        }
    }
}
