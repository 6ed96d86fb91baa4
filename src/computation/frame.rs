//! Frames: what stands between a computation and the handlers outside it.
//!
//! Around an ordinary computation, a frame lends evidence for the length of a call. Around an async one, it links
//! itself into a chain. Each frame has a method for either.

#[cfg(feature = "async")]
use super::link::Linker;
#[cfg(feature = "async")]
use crate::index::abort::Abort;
use crate::index::abort::Outcome;
use crate::index::combine::Combine;
use crate::index::effect::{EffectSet, Env};
use crate::index::removal::{Handling, Retain};
use crate::index::subset::Subset;
use crate::set::Union;

/// Turns evidence for [`Effects`](Self::Effects) into evidence for `Inner`.
pub trait Frame<Inner: EffectSet> {
    /// The index outside the frame.
    type Effects: EffectSet;

    /// Whether it has a handler with async methods. Their calls borrow from it across polls, so it must stay in place.
    #[cfg(feature = "async")]
    const HAS_ASYNC_METHODS: bool = false;

    /// Whether it handles more than a few effects, and so adds many nodes to a chain.
    #[cfg(feature = "async")]
    const IS_WIDE: bool = false;

    /// Calls `body` with the evidence inside the frame.
    fn enter<R>(&self, env: Env<'_, Self::Effects>, body: impl FnOnce(Env<'_, Inner>) -> Outcome<R>) -> Outcome<R>;

    /// Adds the frame to the chain of async work. One that changes no handler adds nothing.
    #[cfg(feature = "async")]
    #[inline(always)]
    fn link<'h>(&'h self, _: &mut impl Linker<'h>)
    where
        Inner: 'h,
    {
    }
}

/// What a frame makes of the computation's outcome.
pub trait Leave<A> {
    /// The output outside the frame.
    type Output;
    /// `B1` if it may turn an abort into an output, and otherwise `B0`.
    type Catches;

    /// Tells a frame around async work that `abort` has reached it, before it is moved into `leave`.
    #[cfg(feature = "async")]
    #[inline(always)]
    fn arrives(&self, _abort: Abort) {}

    /// Takes the frame down.
    fn leave(self, outcome: Outcome<A>) -> Outcome<Self::Output>;
}

/// Implements [`Leave`] for frames that pass the outcome on unchanged.
macro_rules! leave_unchanged {
    ($([$($generics:tt)*] $frame:ty;)*) => {$(
        impl<$($generics)*, A> $crate::computation::frame::Leave<A> for $frame {
            type Output = A;
            type Catches = typenum::B0;

            #[inline(always)]
            fn leave(self, outcome: $crate::index::abort::Outcome<A>) -> $crate::index::abort::Outcome<A> {
                outcome
            }
        }
    )*};
}
pub(crate) use leave_unchanged;

/// A frame that serves some effects and lets all others through.
pub trait Handler {
    /// The effects that it serves.
    type Handles: EffectSet;
    /// The effects that it performs to do so.
    type Needs: EffectSet;

    /// As [`Frame::HAS_ASYNC_METHODS`].
    #[cfg(feature = "async")]
    const HAS_ASYNC_METHODS: bool = false;

    /// Calls `body` with evidence that leads to this handler.
    fn serve<R>(
        &self,
        needs: Env<'_, Self::Needs>,
        body: impl FnOnce(Env<'_, Self::Handles>) -> Outcome<R>,
    ) -> Outcome<R>;

    /// Adds the handler to the chain of async work. What it performs itself is looked up from `needs`.
    #[cfg(feature = "async")]
    fn link<'h, K: Linker<'h>>(&'h self, needs: K::Chain, linker: &mut K);
}

/// The index outside is `(Inner \ Handles) ∪ Needs`.
impl<Inner, H: Handler> Frame<Inner> for H
where
    Inner: Retain<Handling<H::Handles>, Kept: Combine<H::Needs>>,
{
    type Effects = Union<Inner::Kept, H::Needs>;
    #[cfg(feature = "async")]
    const HAS_ASYNC_METHODS: bool = <H as Handler>::HAS_ASYNC_METHODS;
    #[cfg(feature = "async")]
    const IS_WIDE: bool = size_of::<Env<'_, H::Handles>>() > 3 * size_of::<usize>();

    #[inline(always)]
    fn enter<R>(&self, env: Env<'_, Self::Effects>, body: impl FnOnce(Env<'_, Inner>) -> Outcome<R>) -> Outcome<R> {
        let (kept, needs) = <Inner::Kept as Combine<H::Needs>>::split(env);
        self.serve(
            needs,
            #[inline(always)]
            move |given| body(Inner::restore(&given.shorten(), kept.shorten())),
        )
    }

    #[cfg(feature = "async")]
    #[inline(always)]
    fn link<'h>(&'h self, linker: &mut impl Linker<'h>)
    where
        Inner: 'h,
    {
        Handler::link(self, linker.chain(), linker);
    }
}

/// Declares frames that hold nothing and only rearrange evidence.
macro_rules! adapters {
    ($($(#[$doc:meta])* $name:ident<$($param:ident),*>;)*) => {$(
        $(#[$doc])*
        pub struct $name<$($param),*>(core::marker::PhantomData<fn() -> ($($param,)*)>);

        impl<$($param),*> Default for $name<$($param),*> {
            #[inline(always)]
            fn default() -> Self {
                Self(core::marker::PhantomData)
            }
        }

        impl<$($param),*> Clone for $name<$($param),*> {
            #[inline(always)]
            fn clone(&self) -> Self {
                Self::default()
            }
        }

        $crate::computation::frame::leave_unchanged!([$($param),*] $name<$($param),*>;);
    )*};
}
pub(crate) use adapters;

adapters! {
    /// The frame of subeffecting to `E`.
    Widen<E>;
}

impl<Inner: Subset<E>, E: EffectSet> Frame<Inner> for Widen<E> {
    type Effects = E;

    #[inline(always)]
    fn enter<R>(&self, env: Env<'_, E>, body: impl FnOnce(Env<'_, Inner>) -> Outcome<R>) -> Outcome<R> {
        body(env.narrow())
    }

    /// An effect variable that `E` lacks is at most `E`, so the handlers of `E` serve it.
    #[cfg(feature = "async")]
    fn link<'h>(&'h self, linker: &mut impl Linker<'h>)
    where
        Inner: 'h,
    {
        linker.bind(|variable| !E::has_key(variable));
    }
}
