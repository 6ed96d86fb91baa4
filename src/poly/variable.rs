//! An effect variable as one opaque member of a set.
//!
//! Inside a polymorphic function, `E` is the member [`Variable`], whose evidence is all the evidence
//! for `E`. Every set in the body then has a known shape, so nothing there needs a where-clause, and
//! a handler there cannot take an effect that arrived through `E`.

use super::constraint::Lacks;
use crate::eff::evidence::{Effect, EffectSet, Env, Outcome, Uncategorised};
use crate::eff::frame::{Frame, Install, Installed, adapters};
use crate::eff::index::Combine;
use crate::eff::kind;
#[cfg(feature = "continuations")]
use crate::eff::relay::Relay;
use crate::eff::resolve::{Fits, Resolve};
use crate::eff::scope::Exposure;
use crate::eff::sieve::{Handling, Keep, Sieve};
use crate::eff::subset::Subset;
use crate::eff::verdict::{BuiltInHandled, Nothing, SpelledHandled};
use crate::eff::visit::{Visit, Visited};
use crate::set::key::digit;
use crate::set::{HCons, HNil, Member, One, Union, UnionWith};
use core::marker::PhantomData;

/// The position of a variable in its function's list.
pub trait Position {
    /// The position as a key.
    type Key;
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

    const MAY_ABORT: bool = E::MAY_ABORT;

    #[inline(always)]
    fn visit(env: Env<'_, One<Self>>, visit: &mut Visit<'_>) -> Visited {
        E::visit(env.only(), visit)
    }
}

/// Has no impls: it carries the message for running a variable.
#[diagnostic::on_unimplemented(
    message = "the effects `{E}` are not handled",
    label = "this has the effects `{E}`",
    note = "the caller handles an effect variable: `.perform()` this instead"
)]
pub trait HandlesVariable<E> {}

#[diagnostic::do_not_recommend]
impl<N, E> BuiltInHandled for Variable<N, E> {
    type Same = Self;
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

/// A scope cannot reach into a variable, so the variable must lack what the scope conceals.
impl<X, Shown, H, T, E: Lacks<H>> Exposure<X, Shown, HCons<H, T>> for Opaque<E>
where
    Self: Exposure<X, Shown, T>,
{
    type Fate = Keep;
}

adapters! {
    /// Makes a computation's whole index the variable at position `N`.
    Seal<N>;
    /// Keeps the effects `C` of a computation visible, and makes the rest the variable at position `N`.
    Peel<C, N>;
    /// Gives a polymorphic function's body, which has the inner index of `R`, the whole one.
    Enter<R>;
}

/// Puts the frame `F`, which holds nothing, around `computation`.
#[inline(always)]
pub fn adapt<F: Default, M: Install<F>>(computation: M) -> Installed<M, F> {
    computation.install(F::default())
}

impl<E: EffectSet, N: Position> Frame<E> for Seal<N> {
    type Effects = One<Variable<N, E>>;

    #[inline(always)]
    fn enter<R>(&self, env: Env<'_, Self::Effects>, body: impl FnOnce(Env<'_, E>) -> Outcome<R>) -> Outcome<R> {
        body(env.only())
    }
}

/// `Self` is some of the effects `C`, and [`Rest`](Self::Rest).
pub trait Without<C: EffectSet>: EffectSet {
    /// The members that `C` lacks.
    type Rest: EffectSet;

    /// The evidence for all members.
    fn rejoin<'h>(known: Env<'h, C>, rest: Env<'h, Self::Rest>) -> Env<'h, Self>;
}

impl<S: Sieve<Handling<C>>, C: EffectSet> Without<C> for S {
    type Rest = S::Kept;

    #[inline(always)]
    fn rejoin<'h>(known: Env<'h, C>, rest: Env<'h, S::Kept>) -> Env<'h, S> {
        S::restore(&known, rest)
    }
}

impl<S: Without<C>, C: Combine<One<Variable<N, S::Rest>>>, N: Position> Frame<S> for Peel<C, N> {
    type Effects = Union<C, One<Variable<N, S::Rest>>>;

    #[inline(always)]
    fn enter<R>(&self, env: Env<'_, Self::Effects>, body: impl FnOnce(Env<'_, S>) -> Outcome<R>) -> Outcome<R> {
        let (known, rest) = C::split(env);
        body(S::rejoin(known, rest.only()))
    }
}

/// The union of the variable `E` and the set `B`, in a polymorphic function's signature.
pub type With<E, B> = <E as Extend<B>>::Whole;

/// [`Combine`], in the form that `#[effectful]` writes into where-clauses.
///
/// The union is its own associated type. A supertrait bound on `Union<Self, B>` would make rustc
/// normalise that type while it builds the function's environment, and fail when `B` is computed.
#[diagnostic::on_unimplemented(
    message = "cannot add the effects `{B}` to the variable `{Self}`",
    note = "declare the same effects in this function, or pass the computations through a closure that returns `eff!`"
)]
pub trait Extend<B: EffectSet>: EffectSet + UnionWith<B> {
    /// The union.
    type Whole: EffectSet;

    /// The evidence for each side.
    fn separate<'s, 'h: 's>(env: Env<'h, Self::Whole>) -> (Env<'s, Self>, Env<'s, B>);
}

impl<E: Combine<B>, B: EffectSet> Extend<B> for E {
    type Whole = Union<E, B>;

    #[inline(always)]
    fn separate<'s, 'h: 's>(env: Env<'h, Self::Whole>) -> (Env<'s, E>, Env<'s, B>) {
        E::split(env)
    }
}

/// A declared index: some variables, then perhaps the known effects.
pub trait Row {
    /// The index that callers see.
    type Whole: EffectSet;
    /// The index that the body sees.
    type Inner: EffectSet;

    /// Calls `body` with the evidence regrouped.
    fn regroup<R>(env: Env<'_, Self::Whole>, body: impl FnOnce(Env<'_, Self::Inner>) -> R) -> R;
}

/// The known effects `C`.
pub struct Known<C>(PhantomData<C>);

impl<C: EffectSet> Row for Known<C> {
    type Whole = C;
    type Inner = C;

    #[inline(always)]
    fn regroup<R>(env: Env<'_, C>, body: impl FnOnce(Env<'_, C>) -> R) -> R {
        body(env)
    }
}

impl<N: Position, E: EffectSet> Row for Variable<N, E> {
    type Whole = E;
    type Inner = One<Self>;

    #[inline(always)]
    fn regroup<R>(env: Env<'_, E>, body: impl FnOnce(Env<'_, Self::Inner>) -> R) -> R {
        body(Env::one(env.shorten()))
    }
}

impl<L: Row<Whole: Extend<T::Whole>>, T: Row> Row for (L, T)
where
    L::Inner: UnionWith<T::Inner, Out: Without<L::Inner, Rest = T::Inner>>,
{
    type Whole = With<L::Whole, T::Whole>;
    type Inner = Union<L::Inner, T::Inner>;

    #[inline(always)]
    fn regroup<R>(env: Env<'_, Self::Whole>, body: impl FnOnce(Env<'_, Self::Inner>) -> R) -> R {
        let (leading, trailing) = L::Whole::separate(env);
        L::regroup(
            leading,
            #[inline(always)]
            move |leading| {
                T::regroup(
                    trailing,
                    #[inline(always)]
                    move |trailing| body(Without::rejoin(leading.shorten(), trailing.shorten())),
                )
            },
        )
    }
}

impl<T: Row> Frame<T::Inner> for Enter<T> {
    type Effects = T::Whole;

    #[inline(always)]
    fn enter<R>(&self, env: Env<'_, T::Whole>, body: impl FnOnce(Env<'_, T::Inner>) -> Outcome<R>) -> Outcome<R> {
        T::regroup(env, body)
    }
}
