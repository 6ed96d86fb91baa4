//! Whether an async body's list allows a step.
//!
//! An async step takes no evidence from its body, so this check gives nothing back and need not sort either list. It
//! searches the body's list, as it was written, for each effect of the step. Only if one is not there does it fall back
//! on the full check, which knows the categories and has the error messages. That check is the parameter `Full`.

use super::diagnostics::Verdict;
use super::effect::{Effect, ListEntry};
use super::list::LongList;
use super::membership::{CoveredBy, Like, Strict};
use crate::set::key::Compare;
use crate::set::{HCons, HNil, Member};
use typenum::{B0, B1, Equal, Greater, Less};

/// A check that is made only if a search has failed.
pub trait Succeeds {}

/// Puts the effects of the list `Self` in front of `Tail`, in the order that they were written.
pub trait Flat<Tail> {
    /// All those effects. Some may be there twice.
    type Out;
}

impl<Tail> Flat<Tail> for HNil {
    type Out = Tail;
}

impl<H, T: Flat<Tail>, Tail> Flat<Tail> for HCons<H, T> {
    type Out = HCons<H, T::Out>;
}

impl<L: Flat<R::Out>, R: Flat<Tail>, Tail> Flat<Tail> for LongList<L, R> {
    type Out = L::Out;
}

macro_rules! tuples {
    () => {
        impl<Tail> Flat<Tail> for () {
            type Out = Tail;
        }
    };
    ($first:ident $($rest:ident)*) => {
        impl<$first: ListEntry, $($rest,)* Tail> Flat<Tail> for ($first, $($rest,)*)
        where
            ($($rest,)*): Flat<Tail>,
            $first::Set: Flat<<($($rest,)*) as Flat<Tail>>::Out>,
        {
            type Out = <$first::Set as Flat<<($($rest,)*) as Flat<Tail>>::Out>>::Out;
        }

        tuples!($($rest)*);
    };
}

tuples!(A B C D E F G H);

/// The flat list `D` has each effect of the list `Self`, or else `Full` passes.
pub trait AllIn<D, Full> {}

impl<D, Full> AllIn<D, Full> for HNil {}

impl<H, T: AllIn<D, Full>, D: Covers<H, Full>, Full> AllIn<D, Full> for HCons<H, T> {}

impl<L: AllIn<D, Full>, R: AllIn<D, Full>, D, Full> AllIn<D, Full> for LongList<L, R> {}

macro_rules! each {
    () => {
        impl<Declared, Full> AllIn<Declared, Full> for () {}
    };
    ($first:ident $($rest:ident)*) => {
        impl<$first: ListEntry<Set: AllIn<Declared, Full>>, $($rest: ListEntry<Set: AllIn<Declared, Full>>,)* Declared, Full> AllIn<Declared, Full> for ($first, $($rest,)*) {}

        each!($($rest)*);
    };
}

each!(A B C D E F G H);

/// The flat list `Self` covers the effect `X`, or else `Full` passes.
pub trait Covers<X, Full> {}

impl<X, Full: Succeeds> Covers<X, Full> for HNil {}

impl<X: Member<Key: Compare<H::Key, Order: Tries<X, H, T, Full>>>, H: Member, T, Full> Covers<X, Full> for HCons<H, T> {}

/// Goes on with a search of `H` and then `T`, where `Self` is the order of `X` and `H`.
pub trait Tries<X, H, T, Full> {}

impl<X: CoveredBy<H, Verdict: Verdict<Allowed: Or<Full>>>, H: Effect, T, Full> Tries<X, H, T, Full> for Equal {}

macro_rules! goes_on {
    ($($order:ty)*) => {$(
        impl<X, H, Full: Succeeds> Tries<X, H, HNil, Full> for $order {}

        impl<X: Member<Key: Compare<N::Key, Order: Tries<X, N, T, Full>>>, H, N: Member, T, Full> Tries<X, H, HCons<N, T>, Full> for $order {}
    )*};
}

goes_on!(Less Greater);

/// The bit `Self` is set, or else `Full` passes.
pub trait Or<Full> {}

impl<Full> Or<Full> for B1 {}

impl<Full: Succeeds> Or<Full> for B0 {}

/// The list `Self` has the effect `X` itself. The full check here is `()`, which never passes.
pub trait Spells<X> {}

impl<X, D: Flat<HNil, Out: Covers<X, ()>>> Spells<X> for D {}

/// Each effect variable in the set `Self` is in the list `D`.
///
/// The full check also allows a variable that is only known to be at most `D`. A step has no frame that could bind such
/// a variable, so it must not have one. No macro writes such a step.
pub trait VariablesIn<D> {}

impl<D> VariablesIn<D> for HNil {}

impl<H: Effect<Fallback: NeedsNoBinding<H, D>>, T: VariablesIn<D>, D> VariablesIn<D> for HCons<H, T> {}

/// The effect `X`, whose fallback is `Self`, is no variable, or is one that `D` has.
pub trait NeedsNoBinding<X, D> {}

impl<X, D> NeedsNoBinding<X, D> for Strict {}

impl<X, D, C> NeedsNoBinding<X, D> for Like<C> {}
