//! An effect variable as one opaque member of a set.
//!
//! Inside a polymorphic function, `E` is the member [`Variable`], whose evidence is all the evidence
//! for `E`. Every set in the body then has a known shape, so nothing there needs a where-clause, and
//! a handler there cannot take an effect that arrived through `E`.

use crate::effects::inherit::{Inheritable, InheritedEffect, Through, inherit_through};
use crate::index::diagnostics::{BuiltInHandled, Nothing, SpelledHandled};
#[cfg(feature = "continuations")]
use crate::index::effect::Relay;
use crate::index::effect::{Effect, EffectSet, Env};
use crate::index::exposure::Exposure;
use crate::index::kind;
use crate::index::marker::Uncategorised;
use crate::index::membership::{Fits, Resolve};
use crate::index::removal::Keep;
use crate::index::seal::{Permit, Vouch, vouched};
use crate::index::subset::Subset;
use crate::index::visit::{Visit, Visited};
use crate::set::key::digit;
#[cfg(feature = "async")]
use crate::set::member::key_id;
use crate::set::{HNil, Member, One};
use core::marker::PhantomData;

/// The position of a variable in its function's list.
pub trait Position: 'static {
    /// The position as a key.
    type Key: 'static;
}

macro_rules! positions {
    ($($name:ident $digit:ident),*) => {$(
        /// A position.
        pub enum $name {}

        impl Position for $name {
            type Key = digit::$digit<()>;
        }
    )*};
}

/// The positions that a variable can have.
pub mod position {
    use super::{Position, digit};

    positions!(V0 D0, V1 D1, V2 D2, V3 D3, V4 D4, V5 D5, V6 D6, V7 D7, V8 D8, V9 D9, V10 D10, V11 D11);
}

/// The variable at position `N`, which stands for the set `E`.
pub struct Variable<N, E>(PhantomData<fn() -> (N, E)>);

#[diagnostic::do_not_recommend]
impl<N: Position, E> Member for Variable<N, E> {
    type Key = kind::VariableKey<N::Key>;
}

#[diagnostic::do_not_recommend]
impl<N: Position, E: EffectSet> Effect for Variable<N, E> {
    type Evidence<'h>
        = Env<'h, E>
    where
        Self: 'h;
    type Category = Uncategorised;
    type Fallback = Opaque<E>;
    type Exposure = Opaque<E>;

    #[inline(always)]
    fn shorten<'s, 'h: 's>(evidence: Env<'h, E>) -> Env<'s, E>
    where
        Self: 'h,
    {
        evidence.shorten()
    }

    #[cfg(feature = "continuations")]
    fn forward(relay: Relay<'_, One<Self>>, body: &mut dyn FnMut(Env<'_, One<Self>>)) {
        E::forward(Relay(&|visit| relay.with(|env| visit(env.only()))), &mut |env| body(Env::one(env.shorten())));
    }

    #[cfg(feature = "async")]
    fn gather<'h>(source: impl crate::index::effect::Source<'h>) -> Env<'h, E>
    where
        Self: 'h,
    {
        E::gather(source.behind(key_id::<Self>()))
    }

    const VOUCH: Option<Vouch<Self>> = vouched(Permit::OWN);
    const MAY_ABORT: bool = E::MAY_ABORT;

    #[inline(always)]
    fn visit(env: Env<'_, One<Self>>, visit: &mut Visit<'_>) -> Visited {
        E::visit(env.only(), visit)
    }
}

impl<N: Position, E: Inheritable> InheritedEffect for Variable<N, E> {
    type Way = Through<E>;
}

inherit_through!([N: Position, E: Inheritable] Variable<N, E> => E, Variable<N, E>, |env| env.only(), |env| env.shorten());

/// Has no impls: it carries the message for running a variable.
#[diagnostic::on_unimplemented(
    message = "the effects `{E}` are not handled",
    label = "this has the effects `{E}`",
    note = "the caller handles an effect variable: `.perform()` this instead"
)]
pub trait HandlesVariable<E> {}

#[diagnostic::do_not_recommend]
impl<N, E> BuiltInHandled<Variable<N, E>> for () {
    type Same = Variable<N, E>;
}

impl<N, E> SpelledHandled for Variable<N, E> where (): HandlesVariable<E> {}

/// The fallback and the exposure of a variable: only the bounds on `E` can answer for it.
pub struct Opaque<E>(PhantomData<E>);

/// A variable that is at most `D` fits in `D`.
impl<N: Position, E: Subset<D>, D: EffectSet, Path> Resolve<Variable<N, E>, D, Path> for Opaque<E> {
    type Verdict = Nothing;

    #[inline(always)]
    fn resolve<'s, 'h: 's>(evidence: &D::Evidence<'h>) -> Env<'s, E>
    where
        Variable<N, E>: 's,
        D: 'h,
    {
        Env(E::project(evidence))
    }
}

impl<X, D, E> Fits<X, D> for Opaque<E> {
    type Bit = typenum::B0;
}

impl<X, Shown, E> Exposure<X, Shown, HNil> for Opaque<E> {
    type Fate = Keep;
}

#[cfg(feature = "async")]
impl<X, D: crate::index::permits::Spells<X>, E> crate::index::permits::NeedsNoBinding<X, D> for Opaque<E> {}
