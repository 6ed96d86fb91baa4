//! Whether an async body's list allows a step.
//!
//! An async step takes no evidence from its body, so this check gives nothing back and need not sort either list. It
//! searches the body's list, as it was written, for each effect of the step. Only if one is not there does it fall back
//! on the full check, which knows the categories and has the error messages.

use super::diagnostics::Verdict;
use super::effect::{Effect, ListEntry};
use super::list::LongList;
use super::membership::{CoveredBy, Like, Strict};
use crate::set::key::Compare;
use crate::set::{HCons, HNil};
use typenum::{B0, B1, Equal, Greater, Less};

/// Searches the list `Self` for a member that covers the effect `X`.
pub trait Has<X> {
    /// `B1` if it has one.
    type Bit;
}

/// Searches the list `D` for each effect of the list `Self`.
pub trait AllIn<D> {
    /// `B1` if it has them all.
    type Bit;
}

/// Goes on with a search of `H` and then `T`, where `Self` is the order of `X` and `H`.
pub trait Tries<X, H, T> {
    /// As [`Has::Bit`].
    type Bit;
}

impl<X: CoveredBy<H>, H: Effect, T> Tries<X, H, T> for Equal {
    type Bit = <X::Verdict as Verdict>::Allowed;
}

impl<X, H, T: Has<X>> Tries<X, H, T> for Less {
    type Bit = T::Bit;
}

impl<X, H, T: Has<X>> Tries<X, H, T> for Greater {
    type Bit = T::Bit;
}

/// The bit `Self`, or else whether `L` has `X`.
pub trait OrHas<X, L> {
    /// The answer.
    type Bit;
}

impl<X, L> OrHas<X, L> for B1 {
    type Bit = B1;
}

impl<X, L: Has<X>> OrHas<X, L> for B0 {
    type Bit = L::Bit;
}

/// The bit `Self`, and whether `D` has all of `L`.
pub trait AndAllIn<L, D> {
    /// The answer.
    type Bit;
}

impl<L, D> AndAllIn<L, D> for B0 {
    type Bit = B0;
}

impl<L: AllIn<D>, D> AndAllIn<L, D> for B1 {
    type Bit = L::Bit;
}

impl<X, H: Effect, T, O: Tries<X, H, T>> Has<X> for HCons<H, T>
where
    X: Effect<Key: Compare<H::Key, Order = O>>,
{
    type Bit = O::Bit;
}

impl<H, T, D: Has<H, Bit = B>, B: AndAllIn<T, D>> AllIn<D> for HCons<H, T> {
    type Bit = B::Bit;
}

/// Writes both searches for a list that is `$first` and then `$rest`, or that is empty.
macro_rules! searches {
    (empty $empty:ty) => {
        impl<X> Has<X> for $empty {
            type Bit = B0;
        }

        impl<D> AllIn<D> for $empty {
            type Bit = B1;
        }
    };
    ([$($generics:tt)*] $list:ty => $first:ty, $rest:ty) => {
        impl<$($generics)*, X, Found: OrHas<X, $rest>> Has<X> for $list
        where
            $first: Has<X, Bit = Found>,
        {
            type Bit = Found::Bit;
        }

        impl<$($generics)*, Declared, Found: AndAllIn<$rest, Declared>> AllIn<Declared> for $list
        where
            $first: AllIn<Declared, Bit = Found>,
        {
            type Bit = Found::Bit;
        }
    };
}

macro_rules! tuples {
    () => {
        searches!(empty ());
    };
    ($first:ident $($rest:ident)*) => {
        searches!([$first: ListEntry $(, $rest)*] ($first, $($rest,)*) => $first::Set, ($($rest,)*));
        tuples!($($rest)*);
    };
}

searches!(empty HNil);
searches!([L, R] LongList<L, R> => L, R);
tuples!(A B C D E F G H);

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
