//! What async bodies expand to.
//!
//! A step that aborts records that and stays pending, and the body ends after the poll. So a step means the same
//! in the body and in an `async` block inside it, whatever adapter polls that block.

use super::computation::{Async, Task};
use super::loan::link::{Body, Link};
use super::lock::Reservation;
use super::turn::{Ending, Progress, Reminder, Reminders, Turn, cleaning};
use crate::computation::allowed::Allowed;
use crate::computation::holes::{HoleTree, Holes};
use crate::index::abort::{Abort, Outcome};
use crate::index::declarable::Declarable;
use crate::index::effect::{EffectSet, Env};
use crate::index::list::ListEnv;
use alloc::boxed::Box;
use core::cell::Cell;
use core::marker::PhantomData;
use core::pin::Pin;
use core::task::{Context, Poll, Waker};
use pin_project_lite::pin_project;

pin_project! {
    /// The task of a body with index `E` and output `A`, whose `async` block is `B`.
    pub struct Running<E, A, B> {
        // Rustc proves these `Send` first and keeps the proofs. At the far end of a chain of calls, they would use up
        // more of its recursion limit.
        reminders: Reminders,
        ending: Ending,
        held_by_steps: PhantomData<(Option<Box<Reservation>>, Option<Reminder>)>,
        #[pin]
        block: B,
        body: Body<E>,
        output: PhantomData<fn() -> A>,
    }
}

#[inline(always)]
fn start<E: EffectSet, A, B>(block: impl FnOnce(Link<E>) -> B) -> Async<Running<E, A, B>> {
    let (body, link) = Body::new();
    let block = block(link);
    Async {
        task: Running {
            block,
            body,
            reminders: Reminders::default(),
            ending: Ending::default(),
            held_by_steps: PhantomData,
            output: PhantomData,
        },
    }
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

impl<E: EffectSet, A, B: Future<Output = A>> Running<E, A, B> {
    /// Polls the block, and says whether a step aborted and whether a clean-up is still pending.
    #[inline(always)]
    fn poll_block(
        self: Pin<&mut Self>,
        env: Env<'_, E>,
        waker: &Waker,
        winding_down: Option<&Waker>,
    ) -> (Poll<A>, Option<Abort>, bool) {
        let this = self.project();
        let progress = Progress {
            is_halted: Cell::new(winding_down.is_some()),
            abort: Cell::new(None),
            winding_down,
            is_cleaning: Cell::new(false),
            reminders: this.reminders,
        };
        let polled = this.body.lend(env, &progress, || this.block.poll(&mut Context::from_waker(waker)));
        (polled, progress.abort.get(), progress.is_cleaning.get())
    }

    /// Polls the block only so that its steps can run their clean-ups.
    ///
    /// An adapter may poll only the futures that were woken, so each such step is woken first. The block gets a
    /// waker that does nothing, or those wake-ups would keep the task busy. The clean-ups have the real one.
    #[cold]
    fn wind_down(mut self: Pin<&mut Self>, env: Env<'_, E>, turn: &mut Turn<'_>) -> Poll<Outcome<A>> {
        let this = self.as_mut().project();
        this.ending.record(env, Abort::CANCELLED);
        if this.reminders.any() {
            this.reminders.wake_all();
            let (polled, abort, is_cleaning) = self.as_mut().poll_block(env, Waker::noop(), Some(turn.waker));
            if let Some(abort) = abort {
                self.as_mut().project().ending.record(env, abort);
            }
            if polled.is_pending() && is_cleaning {
                return cleaning(turn);
            }
        }
        Poll::Ready(Err(self.project().ending.finish(env).err().unwrap_or(Abort::CANCELLED)))
    }
}

impl<E: EffectSet, A, B: Future<Output = A>> Task for Running<E, A, B> {
    type Effects = E;
    type Output = A;

    #[inline(always)]
    fn poll_in(mut self: Pin<&mut Self>, env: Env<'_, E>, turn: &mut Turn<'_>) -> Poll<Outcome<A>> {
        if !turn.is_cancelled && !self.ending.has_begun() {
            let (polled, abort, _) = self.as_mut().poll_block(env, turn.waker, None);
            let this = self.as_mut().project();
            match (polled, abort) {
                (Poll::Ready(value), None) => return Poll::Ready(Ok(value)),
                (Poll::Pending, None) => {
                    turn.has_clean_up |= this.reminders.any();
                    return Poll::Pending;
                }
                (Poll::Pending, Some(abort)) if this.reminders.any() => this.ending.record(env, abort),
                (_, Some(abort)) => return Poll::Ready(Err(abort)),
            }
        }
        self.wind_down(env, turn)
    }
}

impl<E: EffectSet> Link<E> {
    /// Records `abort`, and stops every step in the rest of this poll.
    #[cold]
    pub(super) fn abort(&self, progress: &Progress<'_>, abort: Abort) {
        if abort != Abort::CANCELLED {
            progress.abort.set(Some(abort));
        }
        self.each_poll(|progress| progress.is_halted.set(true));
    }
}

/// One `.perform()` of the task `T`, under the rule `S`, in a body with index `D`.
///
/// The task is a variable of the body itself. Inside this, it would cost rustc one more level at each call when it
/// proves that a chain of calls is `Send`.
pub struct Performing<'a, S, T, D> {
    task: Pin<&'a mut T>,
    link: &'a Link<D>,
    reminder: Option<Reminder>,
    rule: PhantomData<fn() -> S>,
}

impl<S, T: Task<Effects: EffectSet<Listed: Allowed<D::Listed, S>>>, D: EffectSet> Future for Performing<'_, S, T, D> {
    /// Always `Ok`.
    type Output = Outcome<T::Output>;

    #[inline(always)]
    fn poll(self: Pin<&mut Self>, cx: &mut Context<'_>) -> Poll<Self::Output> {
        let Self { task, link, reminder, .. } = self.get_mut();
        link.with(
            #[inline(always)]
            |env, progress| {
                let mut turn = Turn::new(cx.waker(), false);
                if progress.is_halted.get() {
                    let Some(waker) = progress.winding_down.filter(|_| reminder.is_some()) else {
                        return Poll::Pending;
                    };
                    turn = Turn::new(waker, true);
                }
                let env = ListEnv::new(&env);
                match task.as_mut().poll_in(<T::Effects as EffectSet>::Listed::evidence(&env), &mut turn) {
                    Poll::Ready(Ok(value)) if !turn.is_cancelled => return Poll::Ready(Ok(value)),
                    Poll::Ready(Err(abort)) => link.abort(progress, abort),
                    Poll::Pending if turn.has_clean_up => {
                        progress.is_cleaning.set(true);
                        progress.reminders.note(reminder, cx.waker());
                        return Poll::Pending;
                    }
                    _ => {}
                }
                *reminder = None;
                Poll::Pending
            },
        )
    }
}

/// One `.perform()` in the scope `S` of an async body with index `D`. Errors quote the signature: keep it on one line.
#[inline(always)]
#[rustfmt::skip]
pub fn perform_async<'a, T: Task<Effects: EffectSet<Listed: Allowed<D::Listed, S>>>, S, D: EffectSet>(link: &'a Link<D>, _: PhantomData<S>, task: Pin<&'a mut T>) -> impl Future<Output = Outcome<T::Output>> {
    Performing::<S, T, D> { task, link, reminder: None, rule: PhantomData }
}

/// The task of a step.
#[inline(always)]
pub fn task_of<T>(step: Async<T>) -> T {
    step.task
}
