//! The handler of a user's effect, around async work.
//!
//! The type of the handler's calls has no name, and an opaque type that stands for it captures the work's type. If the
//! result named the work as well, it would double with each handler. So it names the work only through that type.

use super::computation::{Async, Task};
use super::framed::FramedTask;
use super::layer::{IsLayer, Layer};
use super::turn::Turn;
use crate::computation::frame::Handler;
use crate::computation::probe::Probe;
use crate::index::abort::Outcome;
use crate::index::effect::{EffectSet, Env};
use crate::poly::passed::{IsPassed, Passes};
use alloc::boxed::Box;
use core::marker::PhantomData;
use core::pin::Pin;
use core::task::Poll;
use pin_project_lite::pin_project;

/// A type that is `Send` exactly if a handler's calls are, and that names the work under that handler.
pub trait Calls {
    /// The work.
    type Work;
}

pin_project! {
    /// The work of `C` in the frame `F`. The box keeps rustc from laying out all the handlers as one nested type.
    pub struct HandledTask<C: Calls, F, E: EffectSet, A> {
        #[pin]
        pub(super) framed: FramedTask<Pin<Box<C::Work>>, F, E, A>,
        pub(super) calls: PhantomData<fn() -> C>,
        // Rustc's drop check finds the work here, and not three levels down.
        pub(super) work: PhantomData<C::Work>,
    }
}

impl<C: Calls, F, E: EffectSet, A> Layer for HandledTask<C, F, E, A> {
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
        self.project().framed.poll_in(env, turn)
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
