//! Hiding an effect from the nearest handler.

use crate::computation::closure::NeverAborts;
use crate::computation::frame::{Handler, adapters};
use crate::computation::install::{Handleable, Install, Installed};
use crate::effects::inherit::{InheritedEffect, Through, inherit_through};
use crate::index::abort::Outcome;
#[cfg(feature = "continuations")]
use crate::index::effect::Relay;
use crate::index::effect::{Effect, EffectSet, Env};
use crate::index::exposure::Unconcealable;
use crate::index::kind;
use crate::index::membership::Strict;
use crate::index::seal::{Permit, Vouch, vouched};
use crate::index::visit::{Visit, Visited};
use crate::set::{Member, One};
use core::marker::PhantomData;

/// The effect `X`, which handlers of `X` let through until it is [unprotected](Protect::unprotect).
pub struct Protected<X>(PhantomData<fn() -> X>);

#[diagnostic::do_not_recommend]
impl<X: Member> Member for Protected<X> {
    type Key = kind::ProtectedKey<X::Key>;
}

#[diagnostic::do_not_recommend]
impl<X: Effect> Effect for Protected<X> {
    type Evidence<'h>
        = X::Evidence<'h>
    where
        Self: 'h;
    /// Prohibiting `X` prohibits this too.
    type Category = X;
    type Fallback = Strict;
    type Exposure = Unconcealable;

    #[inline(always)]
    fn shorten<'s, 'h: 's>(evidence: X::Evidence<'h>) -> X::Evidence<'s>
    where
        Self: 'h,
    {
        X::shorten(evidence)
    }

    #[cfg(feature = "continuations")]
    fn forward(relay: Relay<'_, One<Self>>, body: &mut dyn FnMut(Env<'_, One<Self>>)) {
        <One<X>>::forward(Relay(&|visit| relay.with(|env| visit(Env::one(env.only())))), &mut |env| {
            body(Env::one(env.only()))
        });
    }

    const VOUCH: Option<Vouch<Self>> = vouched(Permit::OWN);
    const MAY_ABORT: bool = X::MAY_ABORT;

    #[inline(always)]
    fn visit(env: Env<'_, One<Self>>, visit: &mut Visit<'_>) -> Visited {
        <One<X>>::visit(Env::one(env.only()), visit)
    }
}

#[diagnostic::do_not_recommend]
impl<X: InheritedEffect> InheritedEffect for Protected<X> {
    type Way = Through<One<X>>;
}

inherit_through!([X: InheritedEffect] Protected<X> => One<X>, |env| Env::one(env.only()), |env| env.only());

/// Sends an effect past a handler of it.
///
/// ```
/// # use graded::{Protect, prelude::*};
/// label!(Depth: u8);
///
/// let both = do_! {
///     inner <- ask(Depth);
///     outer <- ask(Depth).protect::<Ask<Depth>>();
///     pure((inner, outer))
/// };
/// assert_eq!(both.provide(Depth, 1).unprotect::<Ask<Depth>>().provide(Depth, 0).run(), (1, 0));
/// ```
pub trait Protect: Handleable {
    /// Renames the effect `X` to [`Protected<X>`].
    #[inline(always)]
    fn protect<X: Effect>(self) -> Installed<Self, Hide<X>>
    where
        Self: Install<Hide<X>>,
    {
        self.install(Hide::default())
    }

    /// Renames [`Protected<X>`] back to `X`.
    #[inline(always)]
    fn unprotect<X: Effect>(self) -> Installed<Self, Reveal<X>>
    where
        Self: Install<Reveal<X>>,
    {
        self.install(Reveal::default())
    }
}

impl<M: Handleable> Protect for M {}

adapters! {
    /// The frame of [`Protect::protect`].
    Hide<X>;
    /// The frame of [`Protect::unprotect`].
    Reveal<X>;
}

macro_rules! renames {
    ($($frame:ident: $inside:ty => $outside:ty;)*) => {$(
        impl<X: Effect> Handler for $frame<X> {
            type Handles = One<$inside>;
            type Needs = One<$outside>;

            #[inline(always)]
            fn serve<R>(&self, outside: Env<'_, Self::Needs>, body: impl FnOnce(Env<'_, Self::Handles>) -> Outcome<R>) -> Outcome<R> {
                body(Env::one(outside.only()))
            }
        }
    )*};
}

renames! {
    Hide: X => Protected<X>;
    Reveal: Protected<X> => X;
}

#[diagnostic::do_not_recommend]
impl<X: NeverAborts> NeverAborts for Protected<X> {}
