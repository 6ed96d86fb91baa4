//! Frames around async computations.

use crate::computation::frame::{Frame, Handler, Leave};
use crate::computation::install::Install;
use crate::computation::probe::Probe;
use crate::index::abort::Outcome;
use crate::index::effect::{EffectSet, Env};
use crate::poly::open::Reopen;
use crate::poly::passed::{IsPassed, Passes};
use crate::poly::regroup::Enter;
use crate::task::body::step::awaited_whole;
use crate::task::computation::{Async, Task};
use crate::task::handlers::in_frame::InFrame;
use crate::task::loan::absorb::{Absorbing, Innermost};
use crate::task::loan::boxed_frame::OnHeap;
use crate::task::loan::layer::IsLayer;
use crate::task::poll::turn::Turn;
use core::marker::PhantomData;
use core::pin::Pin;
use core::task::Poll;
use pin_project_lite::pin_project;

pin_project! {
    /// The task `T` in the frame `F`. As in `Composed`, function pointers keep the bounds out of the impl.
    #[project = FramedParts]
    pub enum FramedTask<T, F, E, A> {
        InPlace {
            #[pin]
            parts: InFrame<T, F>,
            poll: fn(Pin<&mut InFrame<T, F>>, &mut Turn<'_>) -> Poll<Outcome<A>>,
            absorb: fn(Pin<&mut InFrame<T, F>>, &mut Absorbing<'_, '_>) -> Option<Innermost>,
            index: PhantomData<fn() -> E>,
        },
        /// The frame has a handler with async methods, whose calls borrow from it.
        Boxed { stack: OnHeap<T, F, A> },
    }
}

impl<T, F, E: EffectSet, A> Task for FramedTask<T, F, E, A> {
    type Effects = E;
    type Output = A;
    awaited_whole!(IsLayer);

    #[inline(always)]
    fn poll_in(self: Pin<&mut Self>, turn: &mut Turn<'_>) -> Poll<Outcome<A>> {
        match self.project() {
            FramedParts::InPlace { parts, poll, .. } => poll(parts, turn),
            FramedParts::Boxed { stack } => stack.poll(turn),
        }
    }

    fn absorb(self: Pin<&mut Self>, outer: &mut Absorbing<'_, '_>) -> Option<Innermost> {
        match self.project() {
            FramedParts::InPlace { parts, absorb, .. } => absorb(parts, outer),
            FramedParts::Boxed { stack } => stack.absorb(outer),
        }
    }
}

impl<T: Task, F: Frame<T::Effects> + Leave<T::Output>> Install<F> for Async<T> {
    type Output = Async<FramedTask<T, F, F::Effects, F::Output>>;

    #[inline(always)]
    fn install(self, frame: F) -> Self::Output {
        let task = if const { F::HAS_ASYNC_METHODS } {
            FramedTask::Boxed { stack: OnHeap::new(self.task, frame) }
        } else {
            let parts = InFrame::new(self.task, frame);
            FramedTask::InPlace { parts, poll: InFrame::poll, absorb: InFrame::absorb, index: PhantomData }
        };
        Async { task }
    }
}

impl<T, R, E: EffectSet, A> Reopen for FramedTask<T, Enter<R>, E, A> {
    type Body = T;

    #[inline(always)]
    fn reopen(self) -> T {
        match self {
            Self::InPlace { parts, .. } => parts.into_task(),
            Self::Boxed { .. } => unreachable!("this frame has no handler"),
        }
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
