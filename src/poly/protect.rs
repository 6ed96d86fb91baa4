//! Hiding an effect from the nearest handler.

use crate::computation::closure::NeverAborts;
use crate::computation::frame::{Handler, adapters};
use crate::computation::install::{Handleable, Install, Installed};
#[cfg(feature = "async")]
use crate::computation::link::Linker;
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
#[cfg(feature = "async")]
use crate::set::member::key_id;
use crate::set::{Lookup, Member, One};
use core::marker::PhantomData;

/// The effect `X`, which handlers of `X` let through until it is [unprotected](Protect::unprotect).
///
/// With a `Key`, it has been [sealed](Protect::seal).
pub struct Protected<X, Key = ()>(PhantomData<fn() -> (X, Key)>);

#[diagnostic::do_not_recommend]
impl<X: Member, Key> Member for Protected<X, Key> {
    type Key = kind::ProtectedKey<X::Key>;
}

#[diagnostic::do_not_recommend]
impl<X: Effect, Key: 'static> Effect for Protected<X, Key> {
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
impl<X: InheritedEffect, Key: 'static> InheritedEffect for Protected<X, Key> {
    type Way = Through<One<X>>;
}

inherit_through!([X: InheritedEffect, Key: 'static] Protected<X, Key> => One<X>, X, |env| Env::one(env.only()), |env| env.only());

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
    fn protect<X: Effect>(self) -> Installed<Self, Hide<X, ()>>
    where
        Self: Install<Hide<X, ()>>,
    {
        self.install(Hide::default())
    }

    /// Renames [`Protected<X>`] back to `X`.
    #[inline(always)]
    fn unprotect<X: Effect>(self) -> Installed<Self, Reveal<X, ()>>
    where
        Self: Install<Reveal<X, ()>>,
    {
        self.install(Reveal::default())
    }

    /// Renames the effect `X` to `Protected<X, Key>`, which only code that can make a `Key` can perform or handle.
    ///
    /// A module that keeps its key private can export steps, and be sure that nothing else reaches its handler. Making `X`
    /// itself private is not enough, since any set that has `X` gives it away.
    ///
    /// ```
    /// use graded::{Protect, Protected, prelude::*};
    ///
    /// struct Key;
    /// label!(Balance: u32);
    ///
    /// let deposit = modify(Balance, |balance| *balance += 5).seal::<State<Balance>, _>(Key);
    /// assert_effects!(deposit, [Protected<State<Balance>, Key>]);
    /// assert_eq!(deposit.unseal::<State<Balance>, _>(Key).with_state(Balance, 0).run(), ((), 5));
    /// ```
    #[inline(always)]
    fn seal<X: Effect, Key: 'static>(self, _key: Key) -> Installed<Self, Hide<X, Key>>
    where
        Self: Install<Hide<X, Key>>,
    {
        self.install(Hide::default())
    }

    /// Undoes [`seal`](Self::seal), for the handler that goes around this. It compiles only if nothing here performs `X` unsealed.
    #[inline(always)]
    fn unseal<X: Effect, Key: 'static>(self, _key: Key) -> Installed<Self, Reveal<X, Key>>
    where
        Self: Install<Reveal<X, Key>>,
        Self::Index: OnlySealed<X>,
    {
        self.install(Reveal::default())
    }
}

/// The set `Self` does not have `X`, nor another effect on its variable.
pub trait OnlySealed<X> {}

impl<E: Lookup<X, Hit: Missed<X>>, X> OnlySealed<X> for E {}

/// The search for `X` found nothing.
#[diagnostic::on_unimplemented(
    message = "effect `{X}` is sealed, and this performs it directly",
    note = "use the steps of the module that has its key"
)]
pub trait Missed<X> {}

#[diagnostic::do_not_recommend]
impl<X> Missed<X> for typenum::B0 {}

impl<M: Handleable> Protect for M {}

adapters! {
    /// The frame of [`Protect::protect`].
    Hide<X, Key>;
    /// The frame of [`Protect::unprotect`].
    Reveal<X, Key>;
}

macro_rules! renames {
    ($($frame:ident: $inside:ty => $outside:ty;)*) => {$(
        impl<X: Effect, Key: 'static> Handler for $frame<X, Key> {
            type Handles = One<$inside>;
            type Needs = One<$outside>;

            #[inline(always)]
            fn serve<R>(&self, outside: Env<'_, Self::Needs>, body: impl FnOnce(Env<'_, Self::Handles>) -> Outcome<R>) -> Outcome<R> {
                body(Env::one(outside.only()))
            }

            #[cfg(feature = "async")]
            fn link<'h, K: Linker<'h>>(&'h self, outside: K::Chain, linker: &mut K) {
                linker.lead(key_id::<$inside>(), key_id::<$outside>(), outside);
            }
        }
    )*};
}

renames! {
    Hide: X => Protected<X, Key>;
    Reveal: Protected<X, Key> => X;
}

#[diagnostic::do_not_recommend]
impl<X: NeverAborts, Key> NeverAborts for Protected<X, Key> {}
