//! A frame and its work on the heap, with their types forgotten: fact 7.

use super::absorb::{Absorbing, Innermost};
use super::layer::IsLayer;
use super::stack::{Polls, Stack};
use crate::computation::frame::{Frame, Leave};
use crate::effects::custom::AllHandledBy;
use crate::effects::futures::{Called, Calls, Futures};
use crate::index::abort::Outcome;
use crate::index::effect::EffectSet;
use crate::task::body::step::awaited_whole;
use crate::task::computation::{Async, Task};
use crate::task::handlers::in_frame::InFrame;
use crate::task::poll::turn::Turn;
use alloc::boxed::Box;
use core::marker::PhantomData;
use core::pin::Pin;
use core::task::Poll;

/// A stack that gives an `A`. It owns the work `T` and the frame `F`, and is invariant in both.
pub struct OnHeap<T, F, A> {
    stack: Stack<A>,
    owned: PhantomData<(T, F, fn(T, F) -> (T, F))>,
}

impl<T, F, A> Unpin for OnHeap<T, F, A> {}

/// Puts `work` in a box.
#[inline]
fn erased<'a, T: Task + 'a>(work: T) -> Erased<'a, T::Effects, T::Output> {
    Erased(Box::pin(work), PhantomData)
}

impl<T, F, A> OnHeap<T, F, A> {
    #[inline]
    pub(in crate::task) fn new(work: T, frame: F) -> Self
    where
        T: Task,
        F: Frame<T::Effects> + Leave<T::Output, Output = A>,
    {
        // SAFETY: the type of the result owns the work and the frame.
        let stack = unsafe { Stack::new(InFrame::new(erased(work), frame)) };
        Self { stack, owned: PhantomData }
    }

    #[inline]
    pub(in crate::task) fn poll(&mut self, turn: &mut Turn<'_>) -> Poll<Outcome<A>> {
        self.stack.poll(turn)
    }

    #[inline]
    pub(in crate::task) fn absorb(&mut self, outer: &mut Absorbing<'_, '_>) -> Option<Innermost> {
        self.stack.absorb(outer)
    }
}

/// The work in a stack, with the index `E`.
///
/// It is behind a trait object. Otherwise each function that polls a frame would have the types of all the frames inside
/// it in its name, and a service's debug information would take hundreds of megabytes.
struct Erased<'a, E, A>(Pin<Box<dyn Polls<A> + 'a>>, PhantomData<fn() -> E>);

impl<E: EffectSet, A> Task for Erased<'_, E, A> {
    type Effects = E;
    type Output = A;
    awaited_whole!();

    #[inline]
    fn poll_in(mut self: Pin<&mut Self>, turn: &mut Turn<'_>) -> Poll<Outcome<A>> {
        Polls::poll(self.0.as_mut(), turn)
    }

    #[inline]
    fn absorb(mut self: Pin<&mut Self>, stack: &mut Absorbing<'_, '_>) -> Option<Innermost> {
        Polls::absorb(self.0.as_mut(), stack)
    }
}

impl<T: Task, F: Frame<T::Effects> + Leave<T::Output>> Polls<F::Output> for InFrame<T, F> {
    fn poll(self: Pin<&mut Self>, turn: &mut Turn<'_>) -> Poll<Outcome<F::Output>> {
        InFrame::poll(self, turn)
    }

    fn absorb(self: Pin<&mut Self>, stack: &mut Absorbing<'_, '_>) -> Option<Innermost> {
        InFrame::absorb(self, stack)
    }
}

/// The work that `C` names, in the frame `F`, which holds nothing but `H`.
///
/// It is an [`OnHeap`] in all but name. Debug information spells out each type that mentions the work, at each handler.
pub struct HandledTask<C: Calls, F, H, E, A> {
    stack: Stack<A>,
    /// As an associated type, it also makes this invariant in `C`.
    work: PhantomData<C::Work>,
    frame: PhantomData<(F, fn(F, H, E) -> (F, H, E))>,
}

/// Puts `frame` around `work`. It must hold nothing but an `H`, and `C` must stand for the futures of its handler.
#[inline]
pub(in crate::task) fn handled<C, F, H, E: EffectSet, A>(
    work: Async<C::Work>,
    frame: F,
    _: PhantomData<C>,
) -> Async<HandledTask<C, F, H, F::Effects, F::Output>>
where
    C: Calls<Work: Task<Effects = E, Output = A>>,
    F: Frame<E> + Leave<A>,
{
    // SAFETY: the type of the result owns the work and the frame.
    let stack = unsafe { Stack::new(InFrame::new(erased(work.task), frame)) };
    Async { task: HandledTask { stack, work: PhantomData, frame: PhantomData } }
}

impl<C: Calls, F, H, E, A> Unpin for HandledTask<C, F, H, E, A> {}

impl<C: Calls, F, H, E: EffectSet, A> Task for HandledTask<C, F, H, E, A> {
    type Effects = E;
    type Output = A;
    awaited_whole!(IsLayer);

    #[inline(always)]
    fn poll_in(self: Pin<&mut Self>, turn: &mut Turn<'_>) -> Poll<Outcome<A>> {
        self.get_mut().stack.poll(turn)
    }

    #[inline(always)]
    fn absorb(self: Pin<&mut Self>, outer: &mut Absorbing<'_, '_>) -> Option<Innermost> {
        self.get_mut().stack.absorb(outer)
    }
}

/// The type that stands for the futures of the handler `H` of `X`, around the work `T`.
pub(in crate::task) fn named<T, X: AllHandledBy<H>, H>()
-> PhantomData<<X::AllFutures as Futures>::Around<T, impl Calls<Work = T>>> {
    // It does not call the function, which is then not compiled.
    fn naming<K: Futures, T, C>(_: impl FnOnce() -> PhantomData<C>) -> PhantomData<K::Around<T, Called<T, C>>> {
        PhantomData
    }

    naming::<X::AllFutures, T, _>(X::all_calls)
}
