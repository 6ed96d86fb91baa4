//! One poll of an async body, whatever its types.
//!
//! A step that aborts records that and stays pending, and the body ends after the poll. So a step means the same
//! in the body and in an `async` block inside it, whatever adapter polls that block.
//!
//! The clean-ups of a body that is ending are inside its `async` block, where only a poll can reach them. So it *winds
//! down*: it is polled on, and each step that the poll reaches cancels its task.

use crate::computation::leaving::Leaving;
use crate::index::abort::{Abort, Outcome};
use crate::task::loan::link::in_body;
use crate::task::poll::halting::{dropping, passes_clean_up};
use crate::task::poll::place::{Place, Waits};
use crate::task::poll::progress::{Progress, Region, State};
use crate::task::poll::turn::{Turn, cancelled, cleaning};
use core::cell::Cell;
use core::pin::Pin;
use core::task::{Context, Poll, Waker};

/// The task of a body that gives an `A`.
pub(crate) trait Runs<A> {
    /// Its number, its state and its block, until that is dropped.
    fn parts(self: Pin<&mut Self>) -> Option<(u64, &mut State, Pin<&mut dyn Future<Output = A>>)>;

    fn drop_block(self: Pin<&mut Self>);
}

/// Polls a body.
#[inline]
pub(crate) fn run<A>(mut body: Pin<&mut dyn Runs<A>>, turn: &mut Turn<'_>) -> Poll<Outcome<A>> {
    if let Some((number, state, mut block)) = body.as_mut().parts()
        && !turn.is_cancelled()
        && !state.is_ending.get()
    {
        if state.halt.get().is_halted() {
            state.halt.get_mut().stall(turn.waker);
            return Poll::Pending;
        }
        let mut polled = poll_block(block.as_mut(), &Progress::new(number, state, turn, false), turn.waker);
        if polled.is_pending() && state.suspicion.is_raised() {
            polled = probe(block, number, state, turn);
        }
        match polled {
            Poll::Ready(value) if !state.is_ending.get() => return Poll::Ready(Ok(value)),
            Poll::Ready(_) => state.direct.set(Some(false)),
            Poll::Pending if !state.is_ending.get() => {
                turn.has_clean_up |= state.has_clean_up();
                return Poll::Pending;
            }
            Poll::Pending => {}
        }
    }
    end(body, turn)
}

/// If an abort unwinds the block, it is pending, and has nothing left to poll.
#[inline(always)]
fn poll_block<A>(block: Pin<&mut dyn Future<Output = A>>, progress: &Progress<'_>, waker: &Waker) -> Poll<A> {
    let poll = || in_body(progress, || block.poll(&mut Context::from_waker(waker)));
    Leaving::catch(poll).unwrap_or_else(|leaving| {
        land(leaving, progress, waker);
        Poll::Pending
    })
}

/// Stops an unwinding that is for this body, or that would go on to drop a clean-up.
#[cold]
fn land(leaving: Leaving, progress: &Progress<'_>, waker: &Waker) {
    let Progress { body, state, region, .. } = progress;
    match leaving {
        Leaving::Async(to, _) if to == *body => {}
        Leaving::Async(to, _) if region.halted_by.get().is_some() && passes_clean_up(to) => {
            let mut halt = state.halt.get();
            halt.begin(to, waker);
            state.halt.set(halt);
        }
        other => other.unwind(),
    }
    state.direct.set(Some(false));
}

/// Polls the block again, to learn whether a step in a macro that is stuck is all that it waits for.
#[cold]
fn probe<A>(block: Pin<&mut dyn Future<Output = A>>, body: u64, state: &State, turn: &Turn<'_>) -> Poll<A> {
    if state.is_ending.get() || state.halt.get().is_halted() {
        return Poll::Pending;
    }
    let polled = poll_block(block, &Progress::new(body, state, turn, false), &state.suspicion.begin_probe(turn.waker));
    if let Some(stuck) = state.suspicion.verdict().filter(|_| polled.is_pending() && !state.is_ending.get()) {
        Place::Step { body, waits: Waits::Directly, suspicion: &state.suspicion, outer: turn.place }.report(&stuck);
    }
    polled
}

/// Winds the body down, and then drops its block while its closures can still perform.
#[cold]
fn end<A>(mut body: Pin<&mut dyn Runs<A>>, turn: &mut Turn<'_>) -> Poll<Outcome<A>> {
    let Some((number, state, block)) = body.as_mut().parts() else {
        assert!(turn.is_discarded(), "polled after it ended");
        return cancelled();
    };
    state.is_ending.set(true);
    if !turn.is_discarded() && state.may_reach_clean_up() {
        if state.direct.get().is_none() {
            state.with_parts(|parts| parts.before_poll(turn.waker));
        }
        let is_pending = poll_block(block, &Progress::new(number, state, turn, true), turn.waker).is_pending();
        if state.direct.get().is_none() {
            state.with_parts(|parts| parts.after_poll(turn.waker));
        }
        if is_pending && state.may_reach_clean_up() {
            return cleaning(turn);
        }
    }
    let state = core::mem::take(state);
    in_body(&Progress::new(number, &state, turn, true), || dropping(&mut || body.as_mut().drop_block()));
    if turn.is_discarded() {
        return cancelled();
    }
    Poll::Ready(Err(state.ending.take().finish(turn.handlers).err().unwrap_or(Abort::CANCELLED)))
}

impl<'p> Progress<'p> {
    #[inline]
    fn new(body: u64, state: &'p State, turn: &'p Turn<'_>, is_winding_down: bool) -> Self {
        state.direct.set(None);
        let halted_by = Cell::new(is_winding_down.then_some(body));
        let region = Region { halted_by, clean_ups: Some(&state.clean_ups), ..Region::default() };
        let Turn { handlers, may_wait, place, .. } = *turn;
        Self { body, region, state, handlers, may_wait, place, is_winding_down, is_cancelling: Cell::new(false) }
    }
}
