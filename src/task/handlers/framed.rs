//! Frames around async computations.

use crate::computation::frame::{Frame, Handler, Leave, Teardown};
use crate::computation::install::Install;
use crate::computation::probe::Probe;
use crate::index::abort::Outcome;
use crate::index::effect::{EffectSet, Env};
use crate::poly::open::Reopen;
use crate::poly::passed::{IsPassed, Passes};
use crate::poly::regroup::Enter;
use crate::task::computation::{Async, Task};
use crate::task::layer::{IsLayer, Layer};
use crate::task::poll::turn::{Turn, cancelled};
use core::pin::Pin;
use core::task::Poll;
use pin_project_lite::pin_project;

pin_project! {
    /// A task and its frame. The task comes first, so it is dropped before the handler that it uses.
    struct InFrame<T, F> {
        teardown: Option<Teardown>,
        #[pin]
        task: Option<T>,
        frame: Option<F>,
    }
}

pin_project! {
    /// The task `T` in the frame `F`. As in `Composed`, a function pointer keeps the bounds out of the impl.
    pub struct FramedTask<T, F, E: EffectSet, A> {
        #[pin]
        parts: InFrame<T, F>,
        poll: fn(Pin<&mut InFrame<T, F>>, Env<'_, E>, &mut Turn<'_>) -> Poll<Outcome<A>>,
    }
}

impl<T, F, E: EffectSet, A> Layer for FramedTask<T, F, E, A> {
    type Inner = T;
    type Frame = F;
}

impl<T, F, E: EffectSet, A> Task for FramedTask<T, F, E, A> {
    type Effects = E;
    type Output = A;
    type Listed = E::Listed;
    type Kind = IsLayer;

    #[inline(always)]
    fn poll_in(self: Pin<&mut Self>, env: Env<'_, E>, turn: &mut Turn<'_>) -> Poll<Outcome<A>> {
        let this = self.project();
        (this.poll)(this.parts, env, turn)
    }
}

impl<T: Task, F: Frame<T::Effects> + Leave<T::Output>> Install<F> for Async<T> {
    type Output = Async<FramedTask<T, F, F::Effects, F::Output>>;

    #[inline(always)]
    fn install(self, frame: F) -> Self::Output {
        Async {
            task: FramedTask {
                parts: InFrame { teardown: frame.teardown(), task: Some(self.task), frame: Some(frame) },
                poll: poll_framed,
            },
        }
    }
}

fn poll_framed<T: Task, F: Frame<T::Effects> + Leave<T::Output>>(
    parts: Pin<&mut InFrame<T, F>>,
    env: Env<'_, F::Effects>,
    turn: &mut Turn<'_>,
) -> Poll<Outcome<F::Output>> {
    let mut parts = parts.project();
    if turn.is_discarded() && parts.task.is_none() {
        return cancelled();
    }
    let frame = parts.frame.as_ref().expect("polled after it ended");
    let polled = frame.enter(env, |env| {
        let task = parts.task.as_mut().as_pin_mut().expect("a task ends with its frame");
        let Poll::Ready(outcome) = task.poll_in(env, turn) else { return Ok(None) };
        parts.task.set(None);
        outcome.map(Some)
    });
    let Some(outcome) = polled.transpose() else { return Poll::Pending };
    *parts.teardown = None;
    Poll::Ready(parts.frame.take().expect("checked above").leave(outcome))
}

impl<T, R, E: EffectSet, A> Reopen for FramedTask<T, Enter<R>, E, A> {
    type Body = T;

    #[inline(always)]
    fn reopen(self) -> T {
        self.parts.task.expect("a task that can be moved has not been polled to its end")
    }
}

/// The frame of [`Async::map`].
pub struct Mapping<F>(pub(crate) F);

impl<E: EffectSet, F> Frame<E> for Mapping<F> {
    type Effects = E;

    #[inline(always)]
    fn enter<R>(&self, env: Env<'_, E>, body: impl FnOnce(Env<'_, E>) -> Outcome<R>) -> Outcome<R> {
        body(env)
    }
}

impl<A, B, F: FnOnce(A) -> B> Leave<A> for Mapping<F> {
    type Output = B;
    type Catches = typenum::B0;

    #[inline(always)]
    fn leave(self, outcome: Outcome<A>) -> Outcome<B> {
        outcome.map(self.0)
    }
}

impl<T: Task<Effects: Passes<F::Handles>>, F: Handler, E: EffectSet, A> Probe<Async<FramedTask<T, F, E, A>>> {
    /// As for an ordinary computation.
    #[inline(always)]
    pub fn handler(&self) -> IsPassed<<T::Effects as Passes<F::Handles>>::Bit> {
        IsPassed(core::marker::PhantomData)
    }
}
