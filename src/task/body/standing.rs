//! How a step stands with its body, whatever its task is.

use crate::index::abort::{Abort, Outcome};
use crate::task::loan::link::{LentEvidence, outside_its_poll, with_lent};
use crate::task::poll::halting::{Halt, clean_up_shares, halt, is_shielded};
use crate::task::poll::parts::Reminder;
use crate::task::poll::place::Place;
use crate::task::poll::progress::Progress;
use crate::task::poll::turn::{Ending, Turn, Wish};
use alloc::vec::Vec;
use core::cell::Cell;
use core::mem::ManuallyDrop;
use core::pin::Pin;
use core::task::{Poll, Waker};

/// A step that gives an `A`.
pub(crate) trait Steps<A> {
    /// The number of its body.
    fn body(&self) -> u64;

    fn standing(self: Pin<&mut Self>) -> &mut Standing;

    /// Polls its task, with its part of the body's evidence.
    fn poll_task(self: Pin<&mut Self>, lent: LentEvidence<'_>, turn: &mut Turn<'_>) -> Poll<Outcome<A>>;
}

/// All of a step that does not depend on its types.
pub struct Standing {
    is_direct: bool,
    stage: Stage,
    halt: Halt,
    /// [`discard`] drops it, so that the drop of a step that is over is small enough to inline.
    reminder: ManuallyDrop<Reminder>,
}

#[derive(Clone, Copy)]
enum Stage {
    New,
    Over,
    Pending,
    PendingWithCleanUp,
    /// Its task is being polled, or has unwound.
    Polling,
}

/// Polls a step. One that aborts stays pending.
#[inline(always)]
pub(crate) fn drive<A, S: Steps<A> + ?Sized>(mut step: Pin<&mut S>, waker: &Waker) -> Poll<Outcome<A>> {
    let polled = with_lent(
        step.body(),
        #[inline(always)]
        |lent, progress| {
            let is_hindered =
                progress.region.halted_by.get().is_some() || matches!(step.as_mut().standing().stage, Stage::Over);
            if is_hindered && !runs_anyway(step.as_mut(), lent, progress, waker) {
                return Poll::Pending;
            }
            let mut turn = step.as_mut().standing().turn(progress, waker, Wish::Run);
            match step.as_mut().poll_task(lent, &mut turn) {
                Poll::Ready(Ok(value)) => {
                    step.standing().stage = Stage::Over;
                    return Poll::Ready(Ok(value));
                }
                Poll::Ready(Err(abort)) => step.standing().end(progress, abort, waker),
                Poll::Pending => step.standing().wait(progress, turn.has_clean_up, waker),
            }
            Poll::Pending
        },
    );
    polled.unwrap_or_else(|| outside_its_poll())
}

/// For a step that is over, or whose body is halted. If its body is winding down, this cancels its task.
#[cold]
fn runs_anyway<A, S: Steps<A> + ?Sized>(
    mut step: Pin<&mut S>,
    lent: LentEvidence<'_>,
    progress: &Progress<'_>,
    waker: &Waker,
) -> bool {
    let standing = step.as_mut().standing();
    match standing.stage {
        Stage::New | Stage::Pending | Stage::PendingWithCleanUp if is_shielded(lent.body()) => return true,
        Stage::Pending | Stage::PendingWithCleanUp if progress.is_winding_down => {
            let own = standing.reminder.waker();
            let mut turn = standing.turn(progress, own.as_ref().unwrap_or(waker), Wish::Cancel);
            match cancelling(progress, || step.as_mut().poll_task(lent, &mut turn).map_ok(drop)) {
                Poll::Ready(outcome) => step.standing().end(progress, outcome.err().unwrap_or(Abort::CANCELLED), waker),
                Poll::Pending => step.standing().wait(progress, turn.has_clean_up, waker),
            }
        }
        _ => {
            standing.tell_if_direct(progress);
            standing.halt.begin(lent.body(), waker);
        }
    }
    false
}

/// If other code drops a step while its body is being polled, the destructors in its task can still have their handlers.
#[cold]
pub(crate) fn discard<A>(mut step: Pin<&mut dyn Steps<A>>) {
    let standing = step.as_mut().standing();
    let _until_the_end = core::mem::replace(&mut *standing.reminder, Reminder::NONE);
    if !matches!(standing.stage, Stage::Polling | Stage::PendingWithCleanUp) {
        return;
    }
    let mut turn = Turn::outermost(Waker::noop(), Wish::Discard);
    with_lent(step.body(), |lent, progress| cancelling(progress, || _ = step.poll_task(lent, &mut turn)));
}

fn cancelling<R>(progress: &Progress<'_>, work: impl FnOnce() -> R) -> R {
    struct Reset<'a>(&'a Cell<bool>, bool);

    impl Drop for Reset<'_> {
        fn drop(&mut self) {
            self.0.set(self.1);
        }
    }

    let _until_the_end = Reset(&progress.is_cancelling, progress.is_cancelling.replace(true));
    work()
}

impl Standing {
    #[inline]
    pub(crate) fn new(is_direct: bool) -> Self {
        Self { is_direct, stage: Stage::New, halt: Halt::NONE, reminder: ManuallyDrop::new(Reminder::NONE) }
    }

    /// Whether it needs [`discard`].
    #[inline]
    pub(crate) fn has_waited(&self) -> bool {
        !matches!(self.stage, Stage::New | Stage::Over) || self.reminder.is_set()
    }

    /// Goes before a poll of the task.
    #[inline]
    fn turn<'t>(&mut self, progress: &Progress<'t>, waker: &'t Waker, order: Wish) -> Turn<'t> {
        self.stage = Stage::Polling;
        let place = Place::Step { body: progress.body, is_direct: self.is_direct, outer: progress.place };
        Turn { waker, place, order, has_clean_up: false }
    }

    fn tell_if_direct(&self, progress: &Progress<'_>) {
        if self.is_direct {
            let has_clean_up = matches!(self.stage, Stage::PendingWithCleanUp);
            progress.state.direct.set(Some(has_clean_up));
        }
    }

    fn wait(&mut self, progress: &Progress<'_>, has_clean_up: bool, waker: &Waker) {
        self.stage = if has_clean_up { Stage::PendingWithCleanUp } else { Stage::Pending };
        self.tell_if_direct(progress);
        // In a clean-up, the step is that clean-up's to poll.
        if self.is_direct || (progress.region.halted_by.get().is_some() && is_shielded(progress.body)) {
            *self.reminder = Reminder::NONE;
        } else {
            let shares = if has_clean_up { clean_up_shares(progress.body) } else { Vec::new() };
            progress.state.note(&mut self.reminder, waker, shares);
        }
    }

    /// The step stays pending, and its body ends after the poll.
    #[cold]
    fn end(&mut self, progress: &Progress<'_>, abort: Abort, waker: &Waker) {
        (self.stage, *self.reminder) = (Stage::Over, Reminder::NONE);
        self.tell_if_direct(progress);
        if self.is_direct && !progress.state.is_ending.get() && !progress.state.has_clean_up() {
            progress.state.is_ending.set(true);
            progress.state.ending.set(Ending::at_once(abort));
        } else {
            progress.record(abort);
        }
        halt(progress.body);
        if !self.is_direct {
            self.halt.begin(progress.body, waker);
        }
    }
}
