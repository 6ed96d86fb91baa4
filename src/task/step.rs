//! The steps that an async body awaits, itself or in an `async` block.

use super::computation::{Async, Task};
use super::halting::{Halt, clean_up_shares, halt, is_shielded};
use super::loan::link::Link;
use super::place::Place;
use super::progress::{Progress, Reminder};
use super::turn::{Ending, Turn};
use crate::computation::allowed::Allowed;
use crate::index::abort::{Abort, Outcome};
use crate::index::effect::{EffectSet, Env};
use crate::index::list::ListEnv;
use alloc::vec::Vec;
use core::any::type_name;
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
    rule: PhantomData<fn() -> S>,
}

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
    /// It has aborted or been cancelled.
    Over,
}

impl Standing {
    /// For a step that is over, or whose body is halted: whether to poll its task, and if so, whether to cancel it.
    #[cold]
    fn hindered(&mut self, body: u64, progress: &Progress<'_>, waker: &Waker) -> Option<bool> {
        match (self.stage, progress.winding_down) {
            (Stage::New | Stage::Pending { .. }, _) if is_shielded(body) => return Some(false),
            (Stage::Pending { .. }, Some(_)) => return Some(true),
            _ => {}
        }
        self.tell_if_direct(progress);
        self.halt.begin(body, waker);
        None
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
            if self.is_direct && !progress.state.is_ending.get() && !progress.state.has_closures.get() {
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
        let Self { task, link, standing, .. } = self.get_mut();
        link.with(
            #[inline(always)]
            |env, progress| {
                let (body, mut waker, mut is_cancelled) = (link.body(), cx.waker(), false);
                if progress.region.halted_by.get().is_some() || matches!(standing.stage, Stage::Over) {
                    let Some(cancels) = standing.hindered(body, progress, waker) else { return Poll::Pending };
                    (waker, is_cancelled) = (progress.winding_down.filter(|_| cancels).unwrap_or(waker), cancels);
                }
                let place = Place::Step { body, is_direct: standing.is_direct, outer: progress.place };
                let (env, mut turn) = (ListEnv::new(&env), Turn { waker, place, is_cancelled, has_clean_up: false });
                match task.as_mut().poll_in(<T::Effects as EffectSet>::Listed::evidence(&env), &mut turn) {
                    Poll::Ready(Ok(value)) if !is_cancelled => return Poll::Ready(Ok(value)),
                    Poll::Ready(outcome) => standing.end(link, outcome.err().unwrap_or(Abort::CANCELLED), cx.waker()),
                    Poll::Pending => standing.wait(body, progress, turn.has_clean_up, cx.waker()),
                }
                Poll::Pending
            },
        )
    }
}

/// One `.perform()` in the scope `S` of an async body with index `D`. Errors quote the signature: keep it on one line.
#[inline(always)]
#[rustfmt::skip]
pub fn perform_in_body<'a, T: Task<Effects: EffectSet<Listed: Allowed<D::Listed, S>>>, S, D: EffectSet>(link: &'a Link<D>, _: PhantomData<S>, is_direct: bool, task: Pin<&'a mut T>) -> impl Future<Output = Outcome<T::Output>> {
    let standing = Standing { is_direct, stage: Stage::New, halt: Halt::NONE, reminder: Reminder::NONE };
    Performing::<S, T, D> { task, link, standing, rule: PhantomData }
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
