//! The way from a task out to its executor, which shows when a wait for a handler can never end.
//!
//! While a body awaits a step *directly*, and not in an `async` block, it polls nothing else. If that step waits for
//! a handler that one of the body's blocks holds, neither can move. The same is true if the way between them has
//! branches, and all of those wait so. Any other way may end by a timeout, and is left alone.

use super::probe::{Stuck, Suspicion};
use core::cell::Cell;

/// How a body waits for one of its steps.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Waits {
    /// It polls nothing else meanwhile.
    Directly,
    /// The step is an `async` block, or is in one.
    InBlock,
    /// The step is in a macro, which may have put it in a block. Only the second poll in `probe` can tell.
    Unseen,
}

/// Where a task is being polled.
#[derive(Clone, Copy)]
pub(crate) enum Place<'p> {
    Top,
    /// In a step of the body with this number.
    Step {
        body: u64,
        waits: Waits,
        suspicion: &'p Suspicion,
        outer: &'p Self,
    },
    /// In one of several branches, which says here if it is stuck.
    Branch {
        stuck: &'p Cell<Option<Stuck>>,
        outer: &'p Self,
    },
}

impl Place<'_> {
    fn outward(self) -> impl Iterator<Item = Self> {
        core::iter::successors(Some(self), |place| match place {
            Self::Top => None,
            Self::Step { outer, .. } | Self::Branch { outer, .. } => Some(**outer),
        })
    }

    /// The bodies that can stop polling this task, because it is in one of their blocks.
    pub(crate) fn in_blocks_of(self) -> impl Iterator<Item = u64> {
        self.outward().filter_map(|place| match place {
            Self::Step { body, waits: Waits::InBlock | Waits::Unseen, .. } => Some(body),
            _ => None,
        })
    }

    /// The bodies that may poll none of their blocks until this task, or a branch beside it, has moved.
    pub(crate) fn awaited_by(self) -> impl Iterator<Item = u64> {
        let way = self.outward().take_while(|place| !matches!(place, Self::Step { waits: Waits::InBlock, .. }));
        way.filter_map(|place| if let Self::Step { body, .. } = place { Some(body) } else { None })
    }

    /// Says that all of the task is stuck, and panics if no branch is left that could help.
    #[cold]
    pub(crate) fn report(self, stuck: &Stuck) {
        for place in self.outward() {
            match place {
                Self::Branch { stuck: slot, .. } => return slot.set(Some(stuck.clone())),
                Self::Step { waits: Waits::Unseen, suspicion, .. } => return suspicion.note(stuck),
                Self::Step { body, .. } if body == stuck.body => panic!(
                    "deadlock: a step waits for the handler of `{0}`, and a call that is ahead of it is in an `async` \
                     block that the body has stopped polling, as in a `buffered` stream. Finish or drop that block \
                     first, use `task::map_concurrent`, or have every operation of `{0}` take `&self`",
                    stuck.effect
                ),
                _ => {}
            }
        }
    }

    /// Reports the task if it has branches left, and each of them is stuck.
    pub(crate) fn report_if_all<'s>(self, mut branches: impl Iterator<Item = Option<&'s Stuck>>) {
        let holds = |stuck: Option<&Stuck>| stuck.is_some_and(|stuck| stuck.blocker.strong_count() > 0);
        if let Some(Some(first)) = branches.next()
            && holds(Some(first))
            && branches.all(holds)
        {
            self.report(first);
        }
    }
}
