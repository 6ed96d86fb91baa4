//! What passes through one poll of a task.

use super::place::Place;
use crate::computation::clean_up::Parked;
use crate::index::abort::{Abort, Outcome};
use crate::task::loan::chain::HandlerChain;
use core::task::{Poll, Waker};

/// What the caller wants of a task.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Wish {
    Run,
    /// To end as soon as its clean-ups have run.
    Cancel,
    /// To end now, since it is being dropped. Its destructors get their handlers, and its last poll may have panicked.
    Discard,
}

/// One poll.
pub struct Turn<'t> {
    pub(crate) waker: &'t Waker,
    pub(crate) place: &'t Place<'t>,
    /// The handlers around the task. They serve every effect in its index.
    pub(crate) handlers: HandlerChain<'t>,
    /// Whether any of those has a lock. If none has, an ordinary step need not look for one.
    pub(crate) may_wait: bool,
    pub(crate) order: Wish,
    /// From a task that is still pending: dropping it now would skip a clean-up.
    pub(crate) has_clean_up: bool,
}

impl<'t> Turn<'t> {
    /// A poll by code that knows only futures.
    #[inline(always)]
    pub(crate) fn outermost(waker: &'t Waker, order: Wish) -> Self {
        Self { waker, place: &Place::Top, handlers: HandlerChain::EMPTY, may_wait: false, order, has_clean_up: false }
    }

    #[inline(always)]
    pub(crate) fn is_cancelled(&self) -> bool {
        self.order != Wish::Run
    }

    #[inline(always)]
    pub(crate) fn is_discarded(&self) -> bool {
        self.order == Wish::Discard
    }

    /// The poll of a part of this task, which is discarded with it.
    #[inline(always)]
    pub(crate) fn part(&self, is_cancelled: bool) -> Self {
        let order = match self.order {
            Wish::Discard => Wish::Discard,
            _ if is_cancelled => Wish::Cancel,
            _ => Wish::Run,
        };
        Self { order, has_clean_up: false, ..*self }
    }
}

/// The abort with which a task will end, once the clean-ups inside it have run.
#[derive(Default)]
pub(crate) struct Ending(Option<Parked>);

impl Ending {
    /// For an abort that meets no other step on its way, so that its value can stay in its trap.
    pub(crate) fn at_once(abort: Abort) -> Self {
        Self(Some(Parked::in_place(abort)))
    }

    #[inline(always)]
    pub(crate) fn has_begun(&self) -> bool {
        self.0.is_some()
    }

    /// Records how a part ended. As in `finally`, a later abort wins, but a cancellation hides none.
    #[cold]
    pub(crate) fn record(&mut self, handlers: HandlerChain<'_>, abort: Abort) {
        if abort != Abort::CANCELLED {
            self.0 = Some(Parked::new(&handlers, abort));
        } else if self.0.is_none() {
            *self = Self::at_once(abort);
        }
    }

    /// The abort, if there is one.
    #[inline]
    pub(crate) fn finish(&mut self, handlers: HandlerChain<'_>) -> Outcome<()> {
        self.0.take().map_or(Ok(()), |parked| Err(parked.resume(&handlers)))
    }
}

/// `Pending`, for a task that is still running a clean-up.
pub(crate) fn cleaning<A>(turn: &mut Turn<'_>) -> Poll<A> {
    turn.has_clean_up = true;
    Poll::Pending
}

/// How a task ends that was cancelled, and has no abort of its own.
pub(crate) const fn cancelled<A>() -> Poll<Outcome<A>> {
    Poll::Ready(Err(Abort::CANCELLED))
}
