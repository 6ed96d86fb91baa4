//! What async bodies expand to.
//!
//! A step that aborts records that and stays pending, and the body ends after the poll. So a step means the same
//! in the body and in an `async` block inside it, whatever adapter polls that block.
//!
//! The clean-ups of a body that is ending are inside its `async` block, where only a poll can reach them. So it *winds
//! down*: it is polled on, and each step that the poll reaches cancels its task.

use super::computation::{Async, Task};
use super::halting::dropping;
use super::loan::link::{Body, Link};
use super::lock::Reservation;
use super::place::Place;
use super::progress::{Progress, Region, State};
use super::step::Standing;
use super::turn::{Turn, cancelled, cleaning};
use crate::computation::holes::{HoleTree, Holes};
use crate::computation::leaving::Leaving;
use crate::index::abort::{Abort, Outcome};
use crate::index::declarable::Declarable;
use crate::index::effect::{EffectSet, Env};
use alloc::boxed::Box;
use core::cell::Cell;
use core::marker::PhantomData;
use core::pin::Pin;
use core::task::{Context, Poll};
use pin_project_lite::pin_project;

pin_project! {
    /// The task of a body with index `E` and output `A`, whose `async` block is `B`.
    ///
    /// An `Option` around the block would cost rustc one more level at each call, when it proves a chain of them `Send`.
    #[project = RunningParts]
    pub enum Running<E, A, B> {
        Live {
            // Rustc proves these `Send` first and keeps the proofs. At the far end of a chain of calls, they would use
            // up more of its recursion limit.
            state: State,
            held_by_steps: PhantomData<(Option<Box<Reservation>>, Standing)>,
            #[pin]
            block: B,
            body: Body<E>,
            output: PhantomData<fn() -> A>,
        },
        Dropped,
    }
}

#[inline(always)]
fn start<E: EffectSet, A, B>(block: impl FnOnce(Link<E>) -> B) -> Async<Running<E, A, B>> {
    let (body, link) = Body::new();
    let (block, state) = (block(link), State::default());
    Async { task: Running::Live { state, held_by_steps: PhantomData, block, body, output: PhantomData } }
}

/// A body whose index is declared.
#[inline(always)]
pub fn declare_async<L: Declarable, A, B: Future<Output = A>>(
    block: impl FnOnce(Link<L::Set>) -> B,
) -> Async<Running<L::Set, A, B>> {
    start(block)
}

/// A body whose index is the union of the holes that it fills.
#[inline(always)]
pub fn infer_async<H: Holes<Effects = E>, E: EffectSet, B: Future>(
    block: impl FnOnce(Link<E>, HoleTree<H>) -> B,
) -> Async<impl Task<Effects = E, Output = B::Output>> {
    start(move |link| block(link, HoleTree(H::NEW)))
}

impl<'p> Progress<'p> {
    /// A poll that runs the body, or else that winds down the body with this number.
    #[inline(always)]
    fn new(state: &'p State, place: &'p Place<'p>, winding_down: Option<u64>) -> Self {
        state.direct.set(None);
        let region = Region { halted_by: Cell::new(winding_down), is_shield: false, clean_ups: Some(&state.clean_ups) };
        Self { region, state, place, is_winding_down: winding_down.is_some(), is_cancelling: Cell::new(false) }
    }
}

impl<E: EffectSet> Body<E> {
    /// Polls the block. If an abort unwinds it to this body, it is pending, and has nothing left to poll.
    #[inline(always)]
    fn poll<A>(self, env: Env<'_, E>, progress: &Progress<'_>, poll: impl FnOnce() -> Poll<A>) -> Poll<A> {
        Leaving::catch(|| self.lend(env, progress, poll)).unwrap_or_else(|leaving| {
            land(leaving, self.number(), progress.state);
            Poll::Pending
        })
    }

    /// Polls the block so that its steps can run their clean-ups, and says whether it needs another such poll.
    #[cold]
    fn wind_down(self, env: Env<'_, E>, state: &State, turn: &Turn<'_>, poll: &mut dyn FnMut() -> Poll<()>) -> bool {
        state.is_ending.set(true);
        if turn.is_discarded() || !state.may_reach_clean_up() {
            return false;
        }
        if state.direct.get().is_none() {
            state.with_parts(|parts| parts.before_poll(turn.waker));
        }
        let is_pending = self.poll(env, &Progress::new(state, &turn.place, Some(self.number())), poll).is_pending();
        if state.direct.get().is_none() {
            state.with_parts(|parts| parts.after_poll(turn.waker));
        }
        is_pending && state.may_reach_clean_up()
    }

    /// Drops the block while its closures can still perform, and gives the abort with which the body ends.
    #[cold]
    fn finish(self, env: Env<'_, E>, state: &State, turn: &Turn<'_>, drop: &mut dyn FnMut()) -> Abort {
        self.lend(env, &Progress::new(state, &turn.place, Some(self.number())), || dropping(drop));
        let mut ending = state.ending.take();
        if turn.is_discarded() { Abort::CANCELLED } else { ending.finish(env).err().unwrap_or(Abort::CANCELLED) }
    }
}

#[cold]
fn land(leaving: Leaving, body: u64, state: &State) {
    match leaving {
        Leaving::Async(to, _) if to == body => state.direct.set(Some(false)),
        other => other.unwind(),
    }
}

impl<E: EffectSet, A, B: Future<Output = A>> Running<E, A, B> {
    #[cold]
    fn end(mut self: Pin<&mut Self>, env: Env<'_, E>, turn: &mut Turn<'_>) -> Poll<Outcome<A>> {
        let RunningParts::Live { state, mut block, body, .. } = self.as_mut().project() else { return ended(turn) };
        let mut cx = Context::from_waker(turn.waker);
        if body.wind_down(env, state, turn, &mut || block.as_mut().poll(&mut cx).map(drop)) {
            return cleaning(turn);
        }
        let (body, state) = (*body, core::mem::take(state));
        Poll::Ready(Err(body.finish(env, &state, turn, &mut || self.set(Self::Dropped))))
    }
}

#[cold]
fn ended<A>(turn: &Turn<'_>) -> Poll<Outcome<A>> {
    assert!(turn.is_discarded(), "polled after it ended");
    cancelled()
}

impl<E: EffectSet, A, B: Future<Output = A>> Task for Running<E, A, B> {
    type Effects = E;
    type Output = A;

    #[inline(always)]
    fn poll_in(mut self: Pin<&mut Self>, env: Env<'_, E>, turn: &mut Turn<'_>) -> Poll<Outcome<A>> {
        let RunningParts::Live { state, block, body, .. } = self.as_mut().project() else { return ended(turn) };
        if !turn.is_cancelled() && !state.is_ending.get() {
            let progress = Progress::new(state, &turn.place, None);
            match body.poll(env, &progress, || block.poll(&mut Context::from_waker(turn.waker))) {
                Poll::Ready(value) if !state.is_ending.get() => return Poll::Ready(Ok(value)),
                Poll::Ready(_) => state.direct.set(Some(false)),
                Poll::Pending if !state.is_ending.get() => {
                    turn.has_clean_up |= state.has_clean_up();
                    return Poll::Pending;
                }
                Poll::Pending => {}
            }
        }
        self.end(env, turn)
    }
}
