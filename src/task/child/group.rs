//! The children of one scope.
//!
//! An inner scope is a member of the group around it until its own members have ended. So even if it is dropped, the
//! outer one waits for them. No user code runs under a group's mutex.

use crate::task::poll::halting::is_in_clean_up;
use crate::task::poll::sync::{keep_waker, locked};
use alloc::boxed::Box;
use alloc::sync::Arc;
use alloc::vec::Vec;
use core::any::Any;
use core::cell::Cell;
use core::pin::Pin;
use core::sync::atomic::{AtomicU64, Ordering::Relaxed};
use core::task::{Poll, Waker};
use slab::Slab;
use std::sync::{Mutex, MutexGuard};

pub(super) type Panic = Box<dyn Any + Send>;

/// A child, as its runtime sees it.
pub(in crate::task) type Job = Pin<Box<dyn Future<Output = ()> + Send>>;

/// Polls children.
pub(in crate::task) trait Executor: Send + Sync {
    fn start(&self, job: Job);
}

/// A child, as its group sees it.
pub(super) trait GroupMember: Send + Sync {
    fn cancel(&self);

    fn has_panic(&self) -> bool;

    fn take_panic(&self) -> Option<Panic>;
}

/// What a scope keeps.
pub struct Group {
    opened: Moment,
    executor: Arc<dyn Executor>,
    parent: Option<Arc<Group>>,
    roll: Mutex<Roll>,
}

#[derive(Default)]
struct Roll {
    /// Those that the group does not cancel are `None`.
    members: Slab<Option<Arc<dyn GroupMember>>>,
    stage: Stage,
    is_cancelled: bool,
    owner: Option<Waker>,
    in_parent: Option<Membership>,
    /// The first panic that no handle can take.
    panic: Option<Panic>,
    /// The members that have panicked while they had a handle.
    unclaimed: Vec<Arc<dyn GroupMember>>,
    /// Those that wait for the group to close.
    watchers: Vec<Waker>,
}

#[derive(Clone, Copy, Default, PartialEq)]
enum Stage {
    /// The scope's own work is running.
    #[default]
    Working,
    Waiting,
    /// The scope has been dropped, so the last member closes the group.
    Abandoned,
    Closed,
}

/// Orders the opening of groups and the start of clean-ups.
type Moment = u64;

fn now() -> Moment {
    static MOMENTS: AtomicU64 = AtomicU64::new(1);
    MOMENTS.fetch_add(1, Relaxed)
}

std::thread_local! {
    /// If this thread is polling a clean-up or one of its descendants: when that started. Otherwise zero.
    static CLEANING_SINCE: Cell<Moment> = const { Cell::new(0) };
}

/// A place in a group, until it is dropped.
pub(super) struct Membership {
    pub(super) group: Arc<Group>,
    key: usize,
    cleaning_since: Moment,
}

impl Membership {
    /// Runs one poll of the member.
    #[inline]
    pub(super) fn during<R>(&self, poll: impl FnOnce() -> R) -> R {
        struct Reset(Moment);

        impl Drop for Reset {
            #[inline]
            fn drop(&mut self) {
                CLEANING_SINCE.set(self.0);
            }
        }

        let _until_the_end = Reset(CLEANING_SINCE.replace(self.cleaning_since));
        poll()
    }
}

impl Drop for Membership {
    fn drop(&mut self) {
        let mut roll = locked(&self.group.roll);
        let _member = roll.members.remove(self.key);
        match roll.stage {
            Stage::Waiting if roll.members.is_empty() => wake_owner(roll),
            Stage::Abandoned if roll.members.is_empty() => self.group.close_abandoned(roll),
            _ => drop(roll),
        }
    }
}

fn wake_owner(mut roll: MutexGuard<'_, Roll>) {
    let owner = roll.owner.take();
    drop(roll);
    owner.into_iter().for_each(Waker::wake);
}

impl Group {
    /// Whether this thread is running a deferred clean-up, and the group is not one that the clean-up has opened.
    fn is_around_clean_up(&self) -> bool {
        self.opened < CLEANING_SINCE.get()
    }

    /// Whether what this thread is running will not be cancelled with the group's children.
    pub(super) fn spares_caller(&self) -> bool {
        self.is_around_clean_up() || is_in_clean_up()
    }

    /// The nearest group that is still open, or else the outermost.
    fn nearest_open(self: &Arc<Self>) -> (&Arc<Self>, MutexGuard<'_, Roll>) {
        let mut group = self;
        loop {
            let roll = locked(&group.roll);
            match &group.parent {
                Some(parent) if roll.stage == Stage::Closed => group = parent,
                _ => return (group, roll),
            }
        }
    }

    /// Adds a child, or with `None` something that is never cancelled. Nor is a child of a clean-up.
    pub(super) fn admit(self: &Arc<Self>, child: Option<Arc<dyn GroupMember>>) -> Membership {
        let (group, mut roll) = self.nearest_open();
        let is_cancelled = roll.is_cancelled;
        let child = child.filter(|_| !if is_cancelled { group.spares_caller() } else { group.is_around_clean_up() });
        if let Some(child) = child.as_ref().filter(|_| is_cancelled) {
            child.cancel();
        }
        let cleaning_since = if child.is_none() { now() } else { CLEANING_SINCE.get() };
        Membership { group: Arc::clone(group), cleaning_since, key: roll.members.insert(child) }
    }

    pub(super) fn executor(&self) -> &dyn Executor {
        &*self.executor
    }

    /// Takes a panic of the work, or one that nobody can await. The scope ends with the first.
    #[cold]
    pub(super) fn report(self: &Arc<Self>, panic: Panic) {
        let (_, mut roll) = self.nearest_open();
        if roll.panic.is_none() {
            roll.panic = Some(panic);
            wake_owner(roll);
        }
    }

    /// Notes a panic that the scope takes when it closes, unless the child's handle has by then.
    #[cold]
    pub(super) fn note_unclaimed(&self, child: Arc<dyn GroupMember>) {
        let mut roll = locked(&self.roll);
        if roll.unclaimed.len() == roll.unclaimed.capacity() {
            roll.unclaimed.retain(|child| child.has_panic());
        }
        roll.unclaimed.push(child);
    }

    /// Whether the group has closed. If not, `waker` is woken when it does.
    pub(super) fn is_closed(&self, waker: &Waker) -> bool {
        let mut roll = locked(&self.roll);
        if roll.stage != Stage::Closed && !roll.watchers.iter().any(|known| known.will_wake(waker)) {
            roll.watchers.push(waker.clone());
        }
        roll.stage == Stage::Closed
    }

    /// Gives its panic, and its place in the group around it.
    fn close(mut roll: MutexGuard<'_, Roll>) -> (Option<Panic>, Option<Membership>) {
        let closed = Roll { stage: Stage::Closed, is_cancelled: roll.is_cancelled, ..Roll::default() };
        let Roll { panic, unclaimed, watchers, in_parent, .. } = core::mem::replace(&mut *roll, closed);
        drop(roll);
        watchers.into_iter().for_each(Waker::wake);
        (panic.or_else(|| unclaimed.iter().find_map(|child| child.take_panic())), in_parent)
    }

    fn close_abandoned(&self, roll: MutexGuard<'_, Roll>) {
        if let (Some(panic), Some(in_parent)) = Self::close(roll) {
            in_parent.group.report(panic);
        }
    }
}

/// A scope's hold on its group. Dropping it cancels the members, and leaves them to the group around.
pub(super) struct Owner(pub(super) Arc<Group>);

impl Owner {
    pub(super) fn outermost(executor: Arc<dyn Executor>) -> Self {
        Self(Arc::new(Group { opened: now(), executor, parent: None, roll: Mutex::default() }))
    }

    pub(super) fn inside(parent: &Arc<Group>) -> Self {
        let in_parent = parent.admit(None);
        let (executor, parent) = (Arc::clone(&parent.executor), Some(Arc::clone(&in_parent.group)));
        Self(Arc::new(Group {
            opened: now(),
            executor,
            parent,
            roll: Mutex::new(Roll { in_parent: Some(in_parent), ..Roll::default() }),
        }))
    }

    /// Whether the scope has a panic to end with. If not, `waker` is woken when it gets one.
    pub(super) fn has_panic(&self, waker: &Waker) -> bool {
        let mut roll = locked(&self.0.roll);
        keep_waker(&mut roll.owner, waker);
        roll.panic.is_some()
    }

    pub(super) fn cancel(&self) {
        let mut roll = locked(&self.0.roll);
        if !core::mem::replace(&mut roll.is_cancelled, true) {
            let children: Vec<Arc<dyn GroupMember>> =
                roll.members.iter().filter_map(|(_, child)| child.clone()).collect();
            drop(roll);
            children.iter().for_each(|child| child.cancel());
        }
    }

    /// Closes the group once it is empty, and gives its panic.
    pub(super) fn poll_close(&self, waker: &Waker) -> Poll<Option<Panic>> {
        let mut roll = locked(&self.0.roll);
        if roll.members.is_empty() {
            return Poll::Ready(Group::close(roll).0);
        }
        roll.stage = Stage::Waiting;
        keep_waker(&mut roll.owner, waker);
        Poll::Pending
    }
}

impl Drop for Owner {
    fn drop(&mut self) {
        if locked(&self.0.roll).stage == Stage::Closed {
            return;
        }
        self.cancel();
        let mut roll = locked(&self.0.roll);
        (roll.stage, roll.owner) = (Stage::Abandoned, None);
        if roll.members.is_empty() {
            self.0.close_abandoned(roll);
        }
    }
}
