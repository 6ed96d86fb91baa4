//! Frames: what stands between a computation and the handlers outside it.
//!
//! A frame lends evidence for the length of a call. An ordinary computation enters it once; an async
//! one enters it at every poll. So each handler is written once and serves both.

use super::combinator::Composed;
use super::computation::Computation;
use super::evidence::{EffectSet, Env, Outcome};
use super::index::Combine;
use super::sieve::{Handling, Sieve};
use super::subset::Subset;
use crate::set::Union;

/// Turns evidence for [`Effects`](Self::Effects) into evidence for `Inner`.
pub trait Frame<Inner: EffectSet> {
    /// The index outside the frame.
    type Effects: EffectSet;

    /// Calls `body` with the evidence inside the frame.
    fn enter<R>(&self, env: Env<'_, Self::Effects>, body: impl FnOnce(Env<'_, Inner>) -> Outcome<R>) -> Outcome<R>;

    /// What an async task must drop first, if the frame holds calls in progress.
    #[cfg(feature = "async")]
    #[inline(always)]
    fn teardown(&self) -> Option<crate::task::loan::Teardown> {
        None
    }
}

/// What a frame makes of the computation's outcome.
pub trait Leave<A> {
    /// The output outside the frame.
    type Output;

    /// Takes the frame down.
    fn leave(self, outcome: Outcome<A>) -> Outcome<Self::Output>;
}

/// Implements [`Leave`] for frames that pass the outcome on unchanged.
macro_rules! leave_unchanged {
    ($([$($generics:tt)*] $frame:ty;)*) => {$(
        impl<$($generics)*, A> $crate::eff::frame::Leave<A> for $frame {
            type Output = A;

            #[inline(always)]
            fn leave(self, outcome: $crate::eff::evidence::Outcome<A>) -> $crate::eff::evidence::Outcome<A> {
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

    /// Calls `body` with evidence that leads to this handler.
    fn serve<R>(
        &self,
        needs: Env<'_, Self::Needs>,
        body: impl FnOnce(Env<'_, Self::Handles>) -> Outcome<R>,
    ) -> Outcome<R>;

    /// As [`Frame::teardown`].
    #[cfg(feature = "async")]
    #[inline(always)]
    fn teardown(&self) -> Option<crate::task::loan::Teardown> {
        None
    }
}

/// The index outside is `(Inner \ Handles) ∪ Needs`.
impl<Inner, H: Handler> Frame<Inner> for H
where
    Inner: Sieve<Handling<H::Handles>, Kept: Combine<H::Needs>>,
{
    type Effects = Union<Inner::Kept, H::Needs>;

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
    fn teardown(&self) -> Option<crate::task::loan::Teardown> {
        Handler::teardown(self)
    }
}

/// An ordinary or an async computation: something that handlers can be put around.
#[diagnostic::on_unimplemented(message = "`{Self}` is not a computation", note = "wrap a plain value in `pure(..)`")]
pub trait Handleable: Sized {
    /// Its index.
    type Index;
    /// Its output.
    type Value;
}

#[diagnostic::do_not_recommend]
impl<M: Computation> Handleable for M {
    type Index = M::Effects;
    type Value = M::Output;
}

/// Puts the frame `F` around a computation.
#[diagnostic::on_unimplemented(message = "`{Self}` is not a computation", note = "wrap a plain value in `pure(..)`")]
pub trait Install<F> {
    /// The computation with the frame around it.
    type Output;

    /// Installs `frame`.
    fn install(self, frame: F) -> Self::Output;
}

/// The computation `M` with the frame `F` around it.
pub type Installed<M, F> = <M as Install<F>>::Output;

/// The parts of a computation in a frame.
#[derive(Clone)]
pub struct Framed<M, F>(pub(crate) M, F);

impl<M: Computation, F: Frame<M::Effects> + Leave<M::Output>> Install<F> for M {
    type Output = Composed<Framed<M, F>, F::Effects, F::Output>;

    #[inline(always)]
    fn install(self, frame: F) -> Self::Output {
        Composed::new(
            Framed(self, frame),
            #[inline(always)]
            |Framed(computation, frame), env| {
                let outcome = frame.enter(
                    env,
                    #[inline(always)]
                    move |env| computation.run_in(env),
                );
                frame.leave(outcome)
            },
        )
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

        impl<$($param),*> $crate::eff::explicit::Transparent for $name<$($param),*> {}

        $crate::eff::frame::leave_unchanged!([$($param),*] $name<$($param),*>;);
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
}
