//! A polymorphic function's two indices: the one that callers see, and the one that its body sees.

use super::variable::{Position, Variable};
use crate::computation::frame::{Frame, adapters};
use crate::computation::install::{Install, Installed};
#[cfg(feature = "async")]
use crate::computation::link::Linker;
use crate::index::abort::Outcome;
use crate::index::combine::Combine;
use crate::index::effect::{EffectSet, Env};
use crate::index::removal::{Handling, Retain};
#[cfg(feature = "async")]
use crate::set::member::key_id;
use crate::set::{One, Union, UnionWith};
use core::marker::PhantomData;

adapters! {
    /// Makes a computation's whole index the variable at position `N`.
    AsVariable<N>;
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

impl<E: EffectSet, N: Position> Frame<E> for AsVariable<N> {
    type Effects = One<Variable<N, E>>;

    #[inline(always)]
    fn enter<R>(&self, env: Env<'_, Self::Effects>, body: impl FnOnce(Env<'_, E>) -> Outcome<R>) -> Outcome<R> {
        body(env.only())
    }

    #[cfg(feature = "async")]
    fn link<'h>(&'h self, linker: &mut impl Linker<'h>)
    where
        E: 'h,
    {
        linker.divert(key_id::<Variable<N, E>>(), |_| true);
    }
}

/// `Self` is some of the effects `C`, and [`Rest`](Self::Rest).
pub trait SplitOff<C: EffectSet>: EffectSet {
    /// The members that `C` lacks.
    type Rest: EffectSet;

    /// The evidence for all members.
    fn rejoin<'h>(known: Env<'h, C>, rest: Env<'h, Self::Rest>) -> Env<'h, Self>;
}

impl<S: Retain<Handling<C>>, C: EffectSet> SplitOff<C> for S {
    type Rest = S::Kept;

    #[inline(always)]
    fn rejoin<'h>(known: Env<'h, C>, rest: Env<'h, S::Kept>) -> Env<'h, S> {
        S::restore(&known, rest)
    }
}

impl<S: SplitOff<C>, C: Combine<One<Variable<N, S::Rest>>>, N: Position> Frame<S> for Peel<C, N> {
    type Effects = Union<C, One<Variable<N, S::Rest>>>;

    #[inline(always)]
    fn enter<R>(&self, env: Env<'_, Self::Effects>, body: impl FnOnce(Env<'_, S>) -> Outcome<R>) -> Outcome<R> {
        let (known, rest) = C::split(env);
        body(S::rejoin(known, rest.only()))
    }

    #[cfg(feature = "async")]
    fn link<'h>(&'h self, linker: &mut impl Linker<'h>)
    where
        S: 'h,
    {
        linker.divert(key_id::<Variable<N, S::Rest>>(), |key| !C::has_key(key));
    }
}

/// The union of the variable `E` and the set `B`, in a polymorphic function's signature.
pub type With<E, B> = <E as UnionWithVariable<B>>::Whole;

/// [`Combine`], in the form that `#[effectful]` writes into where-clauses.
///
/// The union is its own associated type. A supertrait bound on `Union<Self, B>` would make rustc
/// normalise that type while it builds the function's environment, and fail when `B` is computed.
#[diagnostic::on_unimplemented(
    message = "cannot add the effects `{B}` to the variable `{Self}`",
    note = "declare the same effects in this function, or pass the computations through a closure that returns `eff!`"
)]
pub trait UnionWithVariable<B: EffectSet>: EffectSet + UnionWith<B> {
    /// The union.
    type Whole: EffectSet;

    /// The evidence for each side.
    fn separate<'s, 'h: 's>(env: Env<'h, Self::Whole>) -> (Env<'s, Self>, Env<'s, B>);
}

impl<E: Combine<B>, B: EffectSet> UnionWithVariable<B> for E {
    type Whole = Union<E, B>;

    #[inline(always)]
    fn separate<'s, 'h: 's>(env: Env<'h, Self::Whole>) -> (Env<'s, E>, Env<'s, B>) {
        E::split(env)
    }
}

/// A declared index: some variables, then perhaps the known effects.
pub trait Regroup {
    /// The index that callers see.
    type Whole: EffectSet;
    /// The index that the body sees.
    type Inner: EffectSet;

    /// Calls `body` with the evidence regrouped.
    fn regroup<R>(env: Env<'_, Self::Whole>, body: impl FnOnce(Env<'_, Self::Inner>) -> R) -> R;
}

/// The known effects `C`.
pub struct Known<C>(PhantomData<C>);

impl<C: EffectSet> Regroup for Known<C> {
    type Whole = C;
    type Inner = C;

    #[inline(always)]
    fn regroup<R>(env: Env<'_, C>, body: impl FnOnce(Env<'_, C>) -> R) -> R {
        body(env)
    }
}

impl<N: Position, E: EffectSet> Regroup for Variable<N, E> {
    type Whole = E;
    type Inner = One<Self>;

    #[inline(always)]
    fn regroup<R>(env: Env<'_, E>, body: impl FnOnce(Env<'_, Self::Inner>) -> R) -> R {
        body(Env::one(env.shorten()))
    }
}

impl<L: Regroup<Whole: UnionWithVariable<T::Whole>>, T: Regroup> Regroup for (L, T)
where
    L::Inner: UnionWith<T::Inner, Out: SplitOff<L::Inner, Rest = T::Inner>>,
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
                    move |trailing| body(SplitOff::rejoin(leading.shorten(), trailing.shorten())),
                )
            },
        )
    }
}

impl<T: Regroup> Frame<T::Inner> for Enter<T> {
    type Effects = T::Whole;

    #[inline(always)]
    fn enter<R>(&self, env: Env<'_, T::Whole>, body: impl FnOnce(Env<'_, T::Inner>) -> Outcome<R>) -> Outcome<R> {
        T::regroup(env, body)
    }

    /// Any variable in the body's index is one of the function's.
    #[cfg(feature = "async")]
    fn link<'h>(&'h self, linker: &mut impl Linker<'h>)
    where
        T::Inner: 'h,
    {
        linker.bind(|_| true);
    }
}
