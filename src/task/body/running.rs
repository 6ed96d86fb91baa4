//! One poll of an async body, whatever its types.
//!
//! A step that aborts records that and stays pending, and the body ends after the poll. So a step means the same
//! in the body and in an `async` block inside it, whatever adapter polls that block.
//!
//! The clean-ups of a body that is ending are inside its `async` block, where only a poll can reach them. So it *winds
//! down*: it is polled on, and each step that the poll reaches cancels its task.

use crate::computation::leaving::Leaving;
use crate::index::abort::{Abort, Outcome};
use crate::task::loan::link::LentEvidence;
use crate::task::poll::halting::dropping;
use crate::task::poll::progress::{Progress, Region, State};
use crate::task::poll::turn::{Turn, cancelled, cleaning};
use core::cell::Cell;
use core::pin::Pin;
use core::task::{Context, Poll};

/// The task of a body that gives an `A`.
pub(crate) trait Runs<A> {
    /// Its state and its block, until that is dropped.
    fn parts(self: Pin<&mut Self>) -> Option<(&mut State, Pin<&mut dyn Future<Output = A>>)>;

    fn drop_block(self: Pin<&mut Self>);
}

/// Polls a body, and lends it its evidence.
#[inline(always)]
pub(crate) fn run<A>(mut body: Pin<&mut dyn Runs<A>>, lent: LentEvidence<'_>, turn: &mut Turn<'_>) -> Poll<Outcome<A>> {
    if let Some((state, block)) = body.as_mut().parts()
        && !turn.is_cancelled()
        && !state.is_ending.get()
    {
        match poll_block(block, lent, &Progress::new(state, lent, turn, false), turn) {
            Poll::Ready(value) if !state.is_ending.get() => return Poll::Ready(Ok(value)),
            Poll::Ready(_) => state.direct.set(Some(false)),
            Poll::Pending if !state.is_ending.get() => {
                turn.has_clean_up |= state.has_clean_up();
                return Poll::Pending;
            }
            Poll::Pending => {}
        }
    }
    end(body, lent, turn)
}

/// If an abort unwinds the block to this body, it is pending, and has nothing left to poll.
#[inline(always)]
fn poll_block<A>(
    block: Pin<&mut dyn Future<Output = A>>,
    lent: LentEvidence<'_>,
    progress: &Progress<'_>,
    turn: &Turn<'_>,
) -> Poll<A> {
    #[cold]
    fn land(leaving: Leaving, body: u64, state: &State) {
        match leaving {
            Leaving::Async(to, _) if to == body => state.direct.set(Some(false)),
            other => other.unwind(),
        }
    }

    let poll = || lent.during(progress, || block.poll(&mut Context::from_waker(turn.waker)));
    Leaving::catch(poll).unwrap_or_else(|leaving| {
        land(leaving, lent.body(), progress.state);
        Poll::Pending
    })
}

/// Winds the body down, and then drops its block while its closures can still perform.
#[cold]
fn end<A>(mut body: Pin<&mut dyn Runs<A>>, lent: LentEvidence<'_>, turn: &mut Turn<'_>) -> Poll<Outcome<A>> {
    let Some((state, block)) = body.as_mut().parts() else { return ended(turn) };
    state.is_ending.set(true);
    if !turn.is_discarded() && state.may_reach_clean_up() {
        if state.direct.get().is_none() {
            state.with_parts(|parts| parts.before_poll(turn.waker));
        }
        let is_pending = poll_block(block, lent, &Progress::new(state, lent, turn, true), turn).is_pending();
        if state.direct.get().is_none() {
            state.with_parts(|parts| parts.after_poll(turn.waker));
        }
        if is_pending && state.may_reach_clean_up() {
            return cleaning(turn);
        }
    }
    let state = core::mem::take(state);
    lent.during(&Progress::new(&state, lent, turn, true), || dropping(&mut || body.as_mut().drop_block()));
    if turn.is_discarded() {
        return cancelled();
    }
    Poll::Ready(Err(state.ending.take().finish(lent.evidence()).err().unwrap_or(Abort::CANCELLED)))
}

/// A poll of a body whose block has been dropped.
#[cold]
pub(crate) fn ended<A>(turn: &Turn<'_>) -> Poll<Outcome<A>> {
    assert!(turn.is_discarded(), "polled after it ended");
    cancelled()
}

impl<'p> Progress<'p> {
    #[inline]
    fn new(state: &'p State, lent: LentEvidence<'p>, turn: &'p Turn<'_>, is_winding_down: bool) -> Self {
        state.direct.set(None);
        let halted_by = Cell::new(is_winding_down.then_some(lent.body()));
        let region = Region { halted_by, is_shield: false, clean_ups: Some(&state.clean_ups) };
        Self {
            body: lent.body(),
            region,
            state,
            evidence: lent.evidence(),
            place: &turn.place,
            is_winding_down,
            is_cancelling: Cell::new(false),
        }
    }
}
