//! The handler of a user's effect, around async work.

use crate::computation::frame::{Handler, leave_unchanged};
use crate::computation::link::Linker;
use crate::computation::probe::Probe;
use crate::effects::futures::Calls;
use crate::index::abort::Outcome;
use crate::index::effect::{EffectSet, Env};
use crate::poly::passed::{IsPassed, Passes};
use crate::task::computation::{Async, Task};
use crate::task::loan::boxed_frame::HandledTask;
use core::marker::PhantomData;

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

impl<C: Calls<Work: Task<Effects: Passes<F::Handles>>>, F: Handler, H, E: EffectSet, A>
    Probe<Async<HandledTask<C, F, H, E, A>>>
{
    /// As for an ordinary computation.
    #[inline(always)]
    pub fn handler(&self) -> IsPassed<<<C::Work as Task>::Effects as Passes<F::Handles>>::Bit> {
        IsPassed(PhantomData)
    }
}
