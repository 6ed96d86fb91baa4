//! What a body and one of its steps know of each other, whatever the step's task is.

use super::halting::{clean_up_shares, halt, is_shielded};
use super::parts::Reminder;
use super::place::{Place, Waits};
use super::progress::Halt;
use super::progress::Progress;
use super::turn::{Ending, Turn, Wish};
use crate::index::abort::{Abort, Outcome};
use crate::task::loan::link::{outside_its_poll, with_progress};
use alloc::vec::Vec;
use core::cell::Cell;
use core::mem::ManuallyDrop;
use core::pin::Pin;
use core::task::{Poll, Waker};

/// A step that gives an `A`.
pub(crate) trait Steps<A> {
    fn standing(self: Pin<&mut Self>) -> &mut Standing;

    fn poll_task(self: Pin<&mut Self>, turn: &mut Turn<'_>) -> Poll<Outcome<A>>;
}

/// All of a step that does not depend on its types.
pub struct Standing {
    /// The number of its body.
    body: u64,
    waits: Waits,
    /// Whether its task is an `async` block. That may hold something before it starts, so it is cancelled even then.
    is_block: bool,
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
#[cfg_attr(debug_assertions, inline)]
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn drive<A, S: Steps<A> + ?Sized>(mut step: Pin<&mut S>, waker: &Waker) -> Poll<A> {
    let polled = with_progress(
        step.as_mut().standing().body,
        #[inline]
        |progress| {
            // That includes a step that has aborted, since its body is halted in every poll from then on.
            if progress.region.halted_by.get().is_some() && !runs_anyway(&mut step.as_mut(), progress, waker) {
                return Poll::Pending;
            }
            let place = step.as_mut().standing().begin(progress);
            let mut turn = progress.turn(waker, &place, Wish::Run);
            match step.as_mut().poll_task(&mut turn) {
                Poll::Ready(Ok(value)) => {
                    step.standing().stage = Stage::Over;
                    return Poll::Ready(value);
                }
                Poll::Ready(Err(abort)) => step.standing().end(progress, abort, waker),
                Poll::Pending => step.standing().wait(progress, turn.has_clean_up, waker),
            }
            Poll::Pending
        },
    );
    polled.unwrap_or_else(|| outside_its_poll())
}

/// For a step whose body is halted. If its body is winding down, this cancels its task.
#[cold]
fn runs_anyway<A, S: Steps<A> + ?Sized>(step: &mut Pin<&mut S>, progress: &Progress<'_>, waker: &Waker) -> bool {
    let standing = step.as_mut().standing();
    let has_begun = match standing.stage {
        Stage::New | Stage::Pending | Stage::PendingWithCleanUp if is_shielded(progress.body) => return true,
        Stage::New => standing.is_block,
        Stage::Pending | Stage::PendingWithCleanUp => true,
        Stage::Over | Stage::Polling => false,
    };
    if !(has_begun && progress.is_winding_down) {
        standing.tell_if_direct(progress);
        standing.halt.begin(progress.body, waker);
        return false;
    }
    let (own, place) = (standing.reminder.waker(), standing.begin(progress));
    let mut turn = progress.turn(own.as_ref().unwrap_or(waker), &place, Wish::Cancel);
    match cancelling(progress, || step.as_mut().poll_task(&mut turn).map_ok(drop)) {
        Poll::Ready(outcome) => {
            step.as_mut().standing().end(progress, outcome.err().unwrap_or(Abort::CANCELLED), waker)
        }
        Poll::Pending => step.as_mut().standing().wait(progress, turn.has_clean_up, waker),
    }
    false
}

/// If other code drops a step while its body is being polled, the destructors in its task can still have their handlers.
#[cold]
pub(crate) fn discard<A>(mut step: Pin<&mut dyn Steps<A>>) {
    let standing = step.as_mut().standing();
    let _until_the_end = core::mem::replace(&mut *standing.reminder, Reminder::NONE);
    if matches!(standing.stage, Stage::Polling | Stage::PendingWithCleanUp) {
        with_progress(standing.body, |progress| {
            cancelling(progress, || _ = step.poll_task(&mut progress.turn(Waker::noop(), &Place::Top, Wish::Discard)));
        });
    }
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
    /// The standing of a step of the body with this number. The body's list must allow the step.
    #[inline]
    pub(crate) fn new(body: u64, waits: Waits) -> Self {
        let reminder = ManuallyDrop::new(Reminder::NONE);
        Self { body, waits, is_block: false, stage: Stage::New, halt: Halt::NONE, reminder }
    }

    /// The same, for a step whose task is an `async` block.
    #[inline]
    pub(crate) fn of_block(self) -> Self {
        Self { is_block: true, ..self }
    }

    /// Whether it needs [`discard`].
    #[inline]
    pub(crate) fn has_waited(&self) -> bool {
        !matches!(self.stage, Stage::New | Stage::Over) || self.reminder.is_set()
    }

    /// Goes before a poll of the task, and gives the place of that.
    #[inline]
    fn begin<'p>(&mut self, progress: &Progress<'p>) -> Place<'p> {
        self.stage = Stage::Polling;
        if self.waits == Waits::Unseen {
            progress.state.suspicion.begin_step();
        }
        Place::Step { body: self.body, waits: self.waits, suspicion: &progress.state.suspicion, outer: progress.place }
    }

    fn tell_if_direct(&self, progress: &Progress<'_>) {
        if self.waits == Waits::Directly {
            let has_clean_up = matches!(self.stage, Stage::PendingWithCleanUp);
            progress.state.direct.set(Some(has_clean_up));
        }
    }

    #[inline]
    fn wait(&mut self, progress: &Progress<'_>, has_clean_up: bool, waker: &Waker) {
        self.stage = if has_clean_up { Stage::PendingWithCleanUp } else { Stage::Pending };
        if self.waits == Waits::Directly {
            progress.state.direct.set(Some(has_clean_up));
        } else {
            self.wait_in_block(progress, has_clean_up, waker);
        }
    }

    fn wait_in_block(&mut self, progress: &Progress<'_>, has_clean_up: bool, waker: &Waker) {
        // In a clean-up, the step is that clean-up's to poll.
        if progress.region.halted_by.get().is_some() && is_shielded(progress.body) {
            *self.reminder = Reminder::NONE;
        } else {
            let shares = if has_clean_up { clean_up_shares(progress.body) } else { Vec::new() };
            progress.state.note(&mut self.reminder, waker, shares);
        }
        if self.waits == Waits::Unseen {
            progress.state.suspicion.end_step();
        }
    }

    /// The step stays pending, and its body ends after the poll.
    #[cold]
    fn end(&mut self, progress: &Progress<'_>, abort: Abort, waker: &Waker) {
        (self.stage, *self.reminder) = (Stage::Over, Reminder::NONE);
        self.tell_if_direct(progress);
        let is_direct = self.waits == Waits::Directly;
        if is_direct && !progress.state.is_ending.get() && !progress.state.has_clean_up() {
            progress.state.is_ending.set(true);
            progress.state.ending.set(Ending::at_once(abort));
        } else {
            progress.record(abort);
        }
        halt(progress.body);
        if !is_direct {
            self.halt.begin(progress.body, waker);
        }
    }
}
