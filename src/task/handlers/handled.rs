//! The handler of a user's effect, around async work.
//!
//! The type of the handler's calls has no name, and an opaque type that stands for it captures the work's type. If the
//! result named the work as well, it would double with each handler. So it names the work only through that type.

use crate::computation::frame::Handler;
use crate::computation::probe::Probe;
use crate::index::abort::Outcome;
use crate::index::effect::{EffectSet, Env};
use crate::poly::passed::{IsPassed, Passes};
use crate::task::computation::{Async, Task};
use crate::task::layer::{IsLayer, Layer};
use crate::task::poll::turn::Turn;
use alloc::boxed::Box;
use core::marker::PhantomData;
use core::panic::AssertUnwindSafe;
use core::pin::Pin;
use core::task::Poll;

/// A type that is `Send` exactly if a handler's calls are, and that names the work under that handler.
pub trait Calls {
    /// The work.
    type Work;
}

/// The work of `C` in the frame `F`.
///
/// Both are behind trait objects. Otherwise each function that polls a frame would have the types of all the frames
/// inside it in its name, and a service's debug information would take hundreds of megabytes.
pub struct HandledTask<C: Calls, F, E, A> {
    pub(crate) framed: AssertUnwindSafe<ErasedTask<E, A>>,
    /// What the box holds, for the drop check and for unwind safety.
    pub(crate) work: PhantomData<C::Work>,
    pub(crate) frame: PhantomData<F>,
    pub(crate) calls: PhantomData<fn(C, F) -> (C, F)>,
}

/// A task whose type has been forgotten, with its lifetimes.
pub(crate) type ErasedTask<E, A> = Pin<Box<dyn Task<Effects = E, Output = A>>>;

impl<C: Calls, F, E, A> Unpin for HandledTask<C, F, E, A> {}

impl<C: Calls, F, E, A> Layer for HandledTask<C, F, E, A> {
    type Inner = C::Work;
    type Frame = (F, C);
}

impl<C: Calls, F, E: EffectSet, A> Task for HandledTask<C, F, E, A> {
    type Effects = E;
    type Output = A;
    type Listed = E::Listed;
    type Kind = IsLayer;

    #[inline(always)]
    fn poll_in(self: Pin<&mut Self>, env: Env<'_, E>, turn: &mut Turn<'_>) -> Poll<Outcome<A>> {
        self.get_mut().framed.0.as_mut().poll_in(env, turn)
    }
}

impl<C: Calls<Work: Task<Effects: Passes<F::Handles>>>, F: Handler, E: EffectSet, A>
    Probe<Async<HandledTask<C, F, E, A>>>
{
    /// As for an ordinary computation.
    #[inline(always)]
    pub fn handler(&self) -> IsPassed<<<C::Work as Task>::Effects as Passes<F::Handles>>::Bit> {
        IsPassed(PhantomData)
    }
}
