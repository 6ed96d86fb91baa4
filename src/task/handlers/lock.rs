//! The fair lock on a handler that has async methods.
//!
//! Branches of one task may call the handler at once. A `&mut self` method has it to itself until it ends, and
//! `&self` methods share it. Callers that must wait are served in order, with two exceptions that delay nobody:
//!
//! - An ordinary computation ends within its poll, so it runs whenever no holder is in its way.
//! - A `&self` call overtakes a waiting `&mut self` call while a call that did not overtake is still running. That
//!   call may be waiting for this one, as `wait` waits for `notify`.

use super::queue::{Queue, QueueNumber};
use crate::index::usage::Sharing;
use crate::index::visit::{Visit, Visits};
use crate::task::poll::place::Place;
use crate::task::poll::rare::Rare;
use alloc::boxed::Box;
use alloc::vec::Vec;
use core::cell::{Cell, OnceCell};
use core::cmp::Reverse;
use core::task::Waker;

/// How a running call was let in.
#[derive(Clone, Copy)]
enum Hold {
    Alone,
    InTurn,
    Overtaking,
}

/// The lock. Only a queue, once someone has had to wait, needs more than cells.
pub struct Lock {
    /// How many calls are running, for each [`Hold`].
    holders: [Cell<u32>; 3],
    queue: OnceCell<Queue>,
    effect: &'static str,
}

/// An async call's claim on the lock, until it is dropped.
pub(crate) struct Seat<'a> {
    lock: &'a Lock,
    sharing: Sharing,
    hold: Option<Hold>,
    ticket: Rare<Box<QueueNumber>>,
}

impl<'a> Seat<'a> {
    #[inline(always)]
    pub(crate) fn new(lock: &'a Lock, sharing: Sharing) -> Self {
        Self { lock, sharing, hold: None, ticket: Rare(None) }
    }

    /// Takes the lock, or queues for it.
    #[inline(always)]
    pub(crate) fn acquire(&mut self, waker: &Waker, place: Place<'_>) -> bool {
        let (lock, sharing) = (self.lock, self.sharing);
        let in_turn = if sharing == Sharing::Shared { Hold::InTurn } else { Hold::Alone };
        self.hold = if lock.queue.get().is_none() && lock.is_free(sharing) {
            Some(in_turn)
        } else {
            lock.contend(sharing, in_turn, &mut self.ticket.0, waker, place)
        };
        self.hold.inspect(|hold| lock.holders[*hold as usize].update(|count| count + 1)).is_some()
    }

    /// Notes that the call is pending with the lock. If it is in a block, its body may stop polling it.
    pub(crate) fn keep(&mut self, place: Place<'_>) {
        if self.ticket.0.is_none() && place.in_blocks_of().next().is_some() {
            self.ticket.0 = Some(Box::new(self.lock.queue().ticket(self.sharing, place)));
        }
    }
}

impl Drop for Seat<'_> {
    #[inline(always)]
    fn drop(&mut self) {
        if let Some(hold) = self.hold {
            self.lock.release(hold);
        }
    }
}

impl Lock {
    /// The lock on a handler of the effect with this name.
    pub(crate) fn new(effect: &'static str) -> Self {
        Self { holders: Default::default(), queue: OnceCell::new(), effect }
    }

    fn queue(&self) -> &Queue {
        self.queue.get_or_init(|| Queue::new(self.effect))
    }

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

    #[cold]
    fn contend(
        &self,
        sharing: Sharing,
        in_turn: Hold,
        ticket: &mut Option<Box<QueueNumber>>,
        waker: &Waker,
        place: Place<'_>,
    ) -> Option<Hold> {
        let queue = self.queue();
        let has_rival = queue.has_rival(sharing, ticket.as_deref());
        let is_first_to_share = self.count(Hold::InTurn) == 0;
        if !self.is_free(sharing) || (has_rival && is_first_to_share) {
            let ticket = ticket.get_or_insert_with(|| Box::new(queue.ticket(sharing, place)));
            ticket.wait(waker);
            ticket.check_for_deadlock(waker, place);
            return None;
        }
        if let Some(ticket) = ticket {
            // Those that may now overtake were perhaps polled a moment too early.
            if sharing == Sharing::Shared && is_first_to_share {
                queue.wake_next();
            }
            ticket.redeem();
        }
        Some(if has_rival { Hold::Overtaking } else { in_turn })
    }

    /// Takes the lock for an ordinary method, if it is free. That ends within its poll, so it overtakes the queue.
    #[inline(always)]
    pub(crate) fn try_hold(&self, sharing: Sharing) -> Option<Seat<'_>> {
        let hold = if sharing == Sharing::Shared { Hold::Overtaking } else { Hold::Alone };
        self.is_free(sharing).then(|| {
            self.holders[hold as usize].update(|count| count + 1);
            Seat { lock: self, sharing, hold: Some(hold), ticket: Rare(None) }
        })
    }

    /// Holds the lock on nobody's behalf, or lets it go.
    pub(crate) fn set_shut(&self, is_shut: bool) {
        if is_shut {
            self.holders[Hold::Alone as usize].set(1);
        } else if self.count(Hold::Alone) > 0 {
            self.release(Hold::Alone);
        }
    }

    #[inline(always)]
    fn release(&self, hold: Hold) {
        self.holders[hold as usize].update(|count| count - 1);
        if let Some(queue) = self.queue.get() {
            queue.wake_next();
        }
    }
}

/// Finds the locks that an ordinary computation may need. Its steps cannot wait, so it takes them all before it starts.
pub(crate) struct Survey {
    /// Whether the computation can wait. If not, a lock that only holds back a producer does not count.
    pub(crate) can_wait: bool,
    is_blocked: bool,
    /// Filled only once the computation has to wait.
    found: Option<Vec<Needed>>,
}

struct Needed {
    queue: Queue,
    sharing: Sharing,
    is_free: bool,
    /// How many locks its handler's methods may need. A holder waits only for locks of a lower rank.
    rank: usize,
}

impl Survey {
    /// How many locks have been found.
    #[inline(always)]
    pub(crate) fn mark(&self) -> usize {
        self.found.as_ref().map_or(0, Vec::len)
    }

    /// Adds a lock. Those that were found since `mark` are behind its handler.
    #[inline(always)]
    pub(crate) fn add(&mut self, lock: &Lock, sharing: Sharing, mark: usize) {
        let is_free = lock.is_free(sharing);
        self.is_blocked |= !is_free;
        if let Some(found) = &mut self.found {
            let queue = lock.queue().clone();
            found.push(Needed { queue, sharing, is_free, rank: found.len() - mark });
        }
    }

    fn of(env: &dyn Visits, is_shared_operation: bool, can_wait: bool, found: Option<Vec<Needed>>) -> Self {
        let mut survey = Self { can_wait, is_blocked: false, found };
        _ = env.visit(&mut Visit::Locks { is_shared_operation, survey: &mut survey });
        survey
    }
}

/// Whether an async call holds a handler that an ordinary computation with the evidence `env` may need.
pub(crate) fn is_blocked(env: &dyn Visits, is_shared_operation: bool, can_wait: bool) -> bool {
    Survey::of(env, is_shared_operation, can_wait, None).is_blocked
}

/// What an ordinary computation has in queues while it waits.
#[derive(Default)]
pub struct Reservation {
    /// Its places, in the order in which it takes them.
    places: Vec<QueueNumber>,
    /// It can run as soon as all its locks are free, whatever its places. So it also watches those that are not.
    watches: Vec<QueueNumber>,
}

impl Reservation {
    /// Queues for each lock in turn, and keeps those that it has reached. All callers go from the highest
    /// rank down, so none keeps a lock that the one it is waiting for needs.
    #[cold]
    pub(crate) fn extend(&mut self, env: &dyn Visits, is_shared_operation: bool, waker: &Waker, place: Place<'_>) {
        self.queue_for(
            Survey::of(env, is_shared_operation, true, Some(Vec::new())).found.unwrap_or_default(),
            waker,
            place,
        );
    }

    fn queue_for(&mut self, mut needed: Vec<Needed>, waker: &Waker, place: Place<'_>) {
        needed.sort_by_key(|lock| (Reverse(lock.rank), lock.queue.address(), lock.sharing == Sharing::Shared));
        needed.dedup_by_key(|lock| lock.queue.address());
        for (index, lock) in needed.iter().enumerate() {
            if index == self.places.len() {
                self.places.push(lock.queue.ticket(lock.sharing, place));
            }
            self.places[index].wait(waker);
            if !lock.is_free || lock.queue.has_rival(lock.sharing, self.places.get(index)) {
                break;
            }
        }
        let held = needed.iter().filter(|lock| !lock.is_free);
        self.watches = held.map(|lock| lock.queue.ticket(lock.sharing, Place::Top)).collect();
        for watch in &self.watches {
            watch.watch(waker);
            watch.check_for_deadlock(waker, place);
        }
    }
}
