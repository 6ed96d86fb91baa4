//! The steps that an async body awaits, itself or in an `async` block.

use super::computation::{Async, Task};
use super::halting::{Halt, clean_up_shares, halt, is_shielded};
use super::loan::link::{Link, with_progress};
use super::parts::Reminder;
use super::place::Place;
use super::progress::Progress;
use super::turn::{Ending, Order, Turn};
use crate::computation::allowed::Allowed;
use crate::index::abort::{Abort, Outcome};
use crate::index::effect::{EffectSet, Env};
use crate::index::list::ListEnv;
use alloc::vec::Vec;
use core::any::type_name;
use core::cell::Cell;
use core::marker::PhantomData;
use core::pin::Pin;
use core::task::{Context, Poll, Waker};

/// One `.perform()` of the task `T`, under the rule `S`, in a body with index `D`.
///
/// The task is a variable of the body itself. Inside this, it would cost rustc one more level at each call when it
/// proves that a chain of calls is `Send`.
pub struct Performing<'a, S, T, D> {
    task: Pin<&'a mut T>,
    link: &'a Link<D>,
    standing: Standing,
    /// As a pointer, it keeps its bounds off this type.
    poll_aside: PollAside<T, D>,
    rule: PhantomData<fn() -> S>,
}

/// Cancels or discards a task, under its body's handlers.
type PollAside<T, D> = fn(Pin<&mut T>, &Link<D>, &mut Turn<'_>) -> Poll<Outcome<()>>;

/// All of a step that does not depend on its types.
pub struct Standing {
    is_direct: bool,
    stage: Stage,
    halt: Halt,
    reminder: Reminder,
}

#[derive(Clone, Copy)]
enum Stage {
    New,
    Pending {
        has_clean_up: bool,
    },
    /// Its task is being polled, or has unwound.
    Polling,
    Over,
}

impl Standing {
    /// For a step that is over, or whose body is halted: says whether it is to run all the same. If its body is winding
    /// down, this cancels its task with `poll`.
    #[cold]
    fn hindered<D: EffectSet>(
        &mut self,
        link: &Link<D>,
        progress: &Progress<'_>,
        waker: &Waker,
        poll: &mut dyn FnMut(&mut Turn<'_>) -> Poll<Outcome<()>>,
    ) -> bool {
        let body = link.body();
        match self.stage {
            Stage::New | Stage::Pending { .. } if is_shielded(body) => return true,
            Stage::Pending { .. } if progress.is_winding_down => {
                let (own, place) = (self.reminder.waker(), self.place(body, progress));
                let mut turn =
                    Turn { waker: own.as_ref().unwrap_or(waker), place, order: Order::Cancel, has_clean_up: false };
                self.stage = Stage::Polling;
                match cancelling(progress, || poll(&mut turn)) {
                    Poll::Ready(outcome) => self.end(link, outcome.err().unwrap_or(Abort::CANCELLED), waker),
                    Poll::Pending => self.wait(body, progress, turn.has_clean_up, waker),
                }
            }
            _ => {
                self.tell_if_direct(progress);
                self.halt.begin(body, waker);
            }
        }
        false
    }

    #[inline(always)]
    fn place<'p>(&self, body: u64, progress: &Progress<'p>) -> Place<'p> {
        Place::Step { body, is_direct: self.is_direct, outer: progress.place }
    }

    fn tell_if_direct(&self, progress: &Progress<'_>) {
        if self.is_direct {
            let has_clean_up = matches!(self.stage, Stage::Pending { has_clean_up: true });
            progress.state.direct.set(Some(has_clean_up));
        }
    }

    fn wait(&mut self, body: u64, progress: &Progress<'_>, has_clean_up: bool, waker: &Waker) {
        self.stage = Stage::Pending { has_clean_up };
        self.tell_if_direct(progress);
        // In a clean-up, the step is that clean-up's to poll.
        if self.is_direct || (progress.region.halted_by.get().is_some() && is_shielded(body)) {
            self.reminder = Reminder::NONE;
        } else {
            let shares = if has_clean_up { clean_up_shares(body) } else { Vec::new() };
            progress.state.note(&mut self.reminder, waker, shares);
        }
    }

    /// The step stays pending, and its body ends after the poll.
    #[cold]
    fn end<D: EffectSet>(&mut self, link: &Link<D>, abort: Abort, waker: &Waker) {
        (self.stage, self.reminder) = (Stage::Over, Reminder::NONE);
        link.with(|env, progress| {
            self.tell_if_direct(progress);
            if self.is_direct && !progress.state.is_ending.get() && !progress.state.has_clean_up() {
                progress.state.is_ending.set(true);
                progress.state.ending.set(Ending::at_once(abort));
            } else {
                progress.record(env, abort);
            }
        });
        halt(link.body());
        if !self.is_direct {
            self.halt.begin(link.body(), waker);
        }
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

/// If other code drops a step while its body is being polled, the destructors in its task can still have their handlers.
#[cold]
fn discard(body: u64, poll: &mut dyn FnMut(&mut Turn<'_>) -> Poll<Outcome<()>>) {
    with_progress(body, |progress| cancelling(progress, || poll(&mut Turn::outermost(Waker::noop(), Order::Discard))));
}

impl<S, T, D> Drop for Performing<'_, S, T, D> {
    #[inline(always)]
    fn drop(&mut self) {
        if matches!(self.standing.stage, Stage::Polling | Stage::Pending { has_clean_up: true }) {
            discard(self.link.body(), &mut |turn| (self.poll_aside)(self.task.as_mut(), self.link, turn));
        }
    }
}

impl Progress<'_> {
    /// Makes the body end with `abort`, which was thrown through `env`.
    #[cold]
    pub(super) fn record<E: EffectSet>(&self, env: Env<'_, E>, abort: Abort) {
        let mut ending = self.state.ending.take();
        ending.record(env, abort);
        self.state.ending.set(ending);
        self.state.is_ending.set(true);
    }
}

impl<S, T: Task<Effects: EffectSet<Listed: Allowed<D::Listed, S>>>, D: EffectSet> Future for Performing<'_, S, T, D> {
    /// Always `Ok`.
    type Output = Outcome<T::Output>;

    #[inline(always)]
    fn poll(self: Pin<&mut Self>, cx: &mut Context<'_>) -> Poll<Self::Output> {
        let Self { task, link, standing, poll_aside, .. } = self.get_mut();
        link.with(
            #[inline(always)]
            |env, progress| {
                if (progress.region.halted_by.get().is_some() || matches!(standing.stage, Stage::Over))
                    && !standing.hindered(link, progress, cx.waker(), &mut |turn| poll_aside(task.as_mut(), link, turn))
                {
                    return Poll::Pending;
                }
                let (env, place) = (ListEnv::new(&env), standing.place(link.body(), progress));
                let mut turn = Turn { waker: cx.waker(), place, order: Order::Run, has_clean_up: false };
                standing.stage = Stage::Polling;
                match task.as_mut().poll_in(<T::Effects as EffectSet>::Listed::evidence(&env), &mut turn) {
                    Poll::Ready(Ok(value)) => {
                        standing.stage = Stage::Over;
                        return Poll::Ready(Ok(value));
                    }
                    Poll::Ready(Err(abort)) => standing.end(link, abort, cx.waker()),
                    Poll::Pending => standing.wait(link.body(), progress, turn.has_clean_up, cx.waker()),
                }
                Poll::Pending
            },
        )
    }
}

#[cold]
fn poll_aside<T: Task<Effects: EffectSet<Listed: Allowed<D::Listed, S>>>, S, D: EffectSet>(
    task: Pin<&mut T>,
    link: &Link<D>,
    turn: &mut Turn<'_>,
) -> Poll<Outcome<()>> {
    link.with(|env, _| {
        task.poll_in(<T::Effects as EffectSet>::Listed::evidence(&ListEnv::new(&env)), turn).map_ok(drop)
    })
}

/// One `.perform()` in the scope `S` of an async body with index `D`. Errors quote the signature: keep it on one line.
#[inline(always)]
#[rustfmt::skip]
pub fn perform_in_body<'a, T: Task<Effects: EffectSet<Listed: Allowed<D::Listed, S>>>, S, D: EffectSet>(link: &'a Link<D>, _: PhantomData<S>, is_direct: bool, task: Pin<&'a mut T>) -> impl Future<Output = Outcome<T::Output>> {
    let standing = Standing { is_direct, stage: Stage::New, halt: Halt::NONE, reminder: Reminder::NONE };
    Performing::<S, T, D> { task, link, standing, poll_aside: poll_aside::<T, S, D>, rule: PhantomData }
}

/// The same, for a step that may be anywhere.
#[inline(always)]
pub fn perform_async<'a, T: Task<Effects: EffectSet<Listed: Allowed<D::Listed, S>>>, S, D: EffectSet>(
    link: &'a Link<D>,
    rule: PhantomData<S>,
    task: Pin<&'a mut T>,
) -> impl Future<Output = Outcome<T::Output>> {
    perform_in_body(link, rule, false, task)
}

/// The task of a step.
#[inline(always)]
pub fn task_of<T>(step: Async<T>) -> T {
    step.task
}

/// Whether no `async` block stands between two types that were declared in one body, with names of one length.
///
/// A macro may move a step into a block. The path of a type has a segment for each block around it.
#[inline(always)]
pub fn is_as_deep<Body, Step>() -> bool {
    type_name::<Body>().len() == type_name::<Step>().len()
}
