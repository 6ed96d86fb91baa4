//! The handler of a user's effect, around async work.

use crate::computation::frame::{Frame, Handler, Leave, leave_unchanged};
use crate::computation::link::Linker;
use crate::computation::probe::Probe;
use crate::effects::futures::Calls;
use crate::index::abort::Outcome;
use crate::index::effect::{EffectSet, Env};
use crate::poly::passed::{IsPassed, Passes};
use crate::task::body::step::awaited_whole;
use crate::task::computation::{Async, Task};
use crate::task::loan::absorb::{Absorbing, Innermost};
use crate::task::loan::boxed_frame::{OnHeap, WorkOf};
use crate::task::loan::layer::IsLayer;
use crate::task::poll::turn::Turn;
use core::marker::PhantomData;
use core::pin::Pin;
use core::task::Poll;

/// The work that `C` names, in the frame `F`, which holds nothing but `H`.
pub struct HandledTask<C: Calls, F, H, E, A> {
    stack: OnHeap<(WorkOf<C>, F), A>,
    types: PhantomData<fn(H, E) -> (H, E)>,
}

/// Puts `frame` around `work`. It must hold nothing but an `H`, and `C` must stand for the futures of its handler.
#[inline]
pub(in crate::task) fn handled<C: Calls<Work = T>, T: Task, F: Frame<T::Effects> + Leave<T::Output>, H>(
    work: Async<T>,
    frame: F,
    _: PhantomData<C>,
) -> Async<HandledTask<C, F, H, F::Effects, F::Output>> {
    Async { task: HandledTask { stack: OnHeap::handling(work.task, frame), types: PhantomData } }
}

/// The frame `F`, for code that does not know that it leaves every outcome as it is.
pub struct Plainly<F>(pub(in crate::task) F);

impl<F: Handler> Handler for Plainly<F> {
    type Handles = F::Handles;
    type Needs = F::Needs;
    const HAS_ASYNC_METHODS: bool = <F as Handler>::HAS_ASYNC_METHODS;

    fn serve<R>(&self, needs: Env<'_, F::Needs>, body: impl FnOnce(Env<'_, F::Handles>) -> Outcome<R>) -> Outcome<R> {
        self.0.serve(needs, body)
    }

    #[inline(always)]
    fn link<'h, K: Linker<'h>>(&'h self, needs: K::Chain, linker: &mut K) {
        Handler::link(&self.0, needs, linker);
    }
}

leave_unchanged!([F] Plainly<F>;);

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

impl<C: Calls<Work: Task<Effects: Passes<F::Handles>>>, F: Handler, H, E: EffectSet, A>
    Probe<Async<HandledTask<C, F, H, E, A>>>
{
    /// As for an ordinary computation.
    #[inline(always)]
    pub fn handler(&self) -> IsPassed<<<C::Work as Task>::Effects as Passes<F::Handles>>::Bit> {
        IsPassed(PhantomData)
    }
}
