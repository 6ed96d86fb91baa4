//! A frame and its work on the heap, with their types forgotten: fact 7.

use super::absorb::{Absorbing, Innermost};
use super::stack::{Polls, Stack};
use crate::computation::frame::{Frame, Leave};
use crate::effects::custom::AllHandledBy;
use crate::effects::futures::{Called, Calls, Futures};
use crate::index::abort::Outcome;
use crate::index::effect::EffectSet;
use crate::task::body::step::awaited_whole;
use crate::task::computation::Task;
use crate::task::handlers::in_frame::InFrame;
use crate::task::poll::turn::Turn;
use alloc::boxed::Box;
use core::marker::PhantomData;
use core::pin::Pin;
use core::task::Poll;

/// A stack that gives an `A`. It owns what `Owned` stands for, and is invariant in that.
pub struct OnHeap<Owned, A> {
    stack: Stack<A>,
    owned: PhantomData<(Owned, fn(Owned) -> Owned)>,
}

impl<Owned, A> Unpin for OnHeap<Owned, A> {}

impl<T: Task, F: Frame<T::Effects> + Leave<T::Output, Output = A>, A> OnHeap<(T, F), A> {
    #[inline]
    pub(in crate::task) fn new(work: T, frame: F) -> Self {
        // SAFETY: the type of the result owns the work and the frame.
        unsafe { Self::owning(work, frame) }
    }
}

impl<Owned, A> OnHeap<Owned, A> {
    /// # Safety
    ///
    /// `Owned` must keep all that the work and the frame borrow alive.
    #[inline]
    pub(super) unsafe fn owning<T: Task, F: Frame<T::Effects> + Leave<T::Output, Output = A>>(
        work: T,
        frame: F,
    ) -> Self {
        let work: Pin<Box<dyn Polls<T::Output>>> = Box::pin(work);
        let work = Erased::<T::Effects, _>(work, PhantomData);
        // SAFETY: the caller promises it.
        Self { stack: unsafe { Stack::new(InFrame::new(work, frame)) }, owned: PhantomData }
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

impl<C: Calls, F, A> OnHeap<(WorkOf<C>, F), A> {
    #[inline]
    pub(in crate::task) fn handling(work: C::Work, frame: F) -> Self
    where
        C::Work: Task,
        F: Frame<<C::Work as Task>::Effects> + Leave<<C::Work as Task>::Output, Output = A>,
    {
        // SAFETY: the type of the result owns the work and the frame.
        unsafe { Self::owning(work, frame) }
    }
}

/// Owns the work that `C` names.
pub struct WorkOf<C: Calls>(PhantomData<(C::Work, fn() -> C)>);

/// The type that stands for the futures of the handler `H` of `X`, around the work `T`.
pub(in crate::task) fn named<T, X: AllHandledBy<H>, H>()
-> PhantomData<<X::AllFutures as Futures>::Around<T, impl Calls<Work = T>>> {
    // It does not call the function, which is then not compiled.
    fn naming<K: Futures, T, C>(_: impl FnOnce() -> PhantomData<C>) -> PhantomData<K::Around<T, Called<T, C>>> {
        PhantomData
    }

    naming::<X::AllFutures, T, _>(X::all_calls)
}
