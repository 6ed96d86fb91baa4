//! Finds a step's effects in a body's list, in the order in which that was written.
//!
//! Most steps have only effects that the list names. Looking there spares rustc sorting the list again for each.

use super::combine::Combine;
use super::diagnostics::{Verdict, expects_known_effects};
use super::effect::{Effect, EffectSet, Env, List, ListEntry};
use super::list::{SetOf, for_each_tuple};
use super::membership::CoveredBy;
use crate::set::key::Choose;
use crate::set::union::{FirstEnded, Heads, SecondEnded};
use crate::set::{HCons, HNil};
use typenum::{B0, B1, Equal, Greater, Less};

/// A tuple of entries, read from left to right.
pub trait AsWritten {
    /// The first effect of each entry, unsorted.
    type Named: EffectSet;
}

/// What these entries name, and then `$tail`.
macro_rules! named {
    (; $tail:ty) => { $tail };
    ($first:ident $($rest:ident)*; $tail:ty) => { <$first::Set as EffectSet>::FirstThen<named!($($rest)*; $tail)> };
}

/// `Named` is what the list `Self` names, and then `Tail`.
pub trait Unsort<Tail: EffectSet, Named: EffectSet>: List {
    /// Puts the list's evidence in that order.
    fn unsort<'s>(sorted: Env<'s, Self::Set>, tail: Env<'s, Tail>) -> Env<'s, Named>
    where
        Self: 's;
}

impl<A: ListEntry> AsWritten for (A,) {
    type Named = named!(A; HNil);
}

impl<A: ListEntry, Tail: EffectSet> Unsort<Tail, named!(A; Tail)> for (A,) {
    #[inline(always)]
    fn unsort<'s>(sorted: Env<'s, A::Set>, tail: Env<'s, Tail>) -> Env<'s, named!(A; Tail)>
    where
        Self: 's,
    {
        A::Set::first_then(sorted, tail)
    }
}

impl<A: ListEntry, B: ListEntry> AsWritten for (A, B) {
    type Named = named!(A B; HNil);
}

impl<A: ListEntry<Set: Combine<B::Set>>, B: ListEntry, Tail: EffectSet> Unsort<Tail, named!(A B; Tail)> for (A, B) {
    #[inline(always)]
    fn unsort<'s>(sorted: Env<'s, Self::Set>, tail: Env<'s, Tail>) -> Env<'s, named!(A B; Tail)>
    where
        Self: 's,
    {
        let (first, second) = A::Set::split(sorted);
        A::Set::first_then(first, B::Set::first_then(second, tail))
    }
}

/// Implements both traits for the tuple with these halves.
macro_rules! tuple {
    ([$($left:ident)*] [$($right:ident)*]) => {
        impl<$($left: ListEntry,)* $($right: ListEntry),*> AsWritten for ($($left,)* $($right),*) {
            type Named = named!($($left)* $($right)*; HNil);
        }

        impl<$($left: ListEntry,)* $($right: ListEntry,)* Tail: EffectSet>
            Unsort<Tail, named!($($left)* $($right)*; Tail)> for ($($left,)* $($right),*)
        where
            ($($left,)*): Unsort<named!($($right)*; Tail), named!($($left)* $($right)*; Tail)>,
            ($($right,)*): Unsort<Tail, named!($($right)*; Tail)>,
            SetOf<($($left,)*)>: Combine<SetOf<($($right,)*)>>,
        {
            #[cfg_attr(debug_assertions, inline)]
            #[cfg_attr(not(debug_assertions), inline(always))]
            fn unsort<'s>(sorted: Env<'s, Self::Set>, tail: Env<'s, Tail>) -> Env<'s, named!($($left)* $($right)*; Tail)>
            where
                Self: 's,
            {
                let (left, right) = SetOf::<($($left,)*)>::split(sorted);
                <($($left,)*)>::unsort(left, <($($right,)*)>::unsort(right, tail))
            }
        }
    };
}

for_each_tuple!(tuple);

expects_known_effects! {
    /// A set that may be looked for in the unsorted effects `N`.
    pub trait Among<N: EffectSet>: EffectSet {
        /// `B1` if a member of `N` covers each of its own.
        type Hit;

        /// The evidence. It may be called only after a hit.
        fn pick<'s, 'h: 's>(named: Env<'h, N>) -> Env<'s, Self>;
    }
}

impl<N: EffectSet> Among<N> for HNil {
    type Hit = B1;

    #[inline(always)]
    fn pick<'s, 'h: 's>(_: Env<'h, N>) -> Env<'s, Self> {
        Env::EMPTY
    }
}

impl<H, T, N: EffectSet> Among<N> for HCons<H, T>
where
    Self: EffectSet + Heads<N, Order: Seek<Self, N, N>>,
{
    type Hit = Hit<Self, N, N>;

    #[inline(always)]
    fn pick<'s, 'h: 's>(named: Env<'h, N>) -> Env<'s, Self> {
        <Self as Heads<N>>::Order::seek(&named, &named)
    }
}

/// Looks for each of the effects `S` in the unsorted `D`, and is at `T` in that. `Self` is the order of the heads of `S`
/// and `T`.
pub trait Seek<S: EffectSet, T: EffectSet, D: EffectSet> {
    /// As [`Among::Hit`].
    type Hit;

    /// The evidence. It may be called only after a hit.
    fn seek<'s, 'h: 's>(_rest: &Env<'h, T>, _all: &Env<'h, D>) -> Env<'s, S> {
        unreachable!("the list does not name this effect")
    }
}

/// The [`Seek::Hit`] from `T` on.
type Hit<S, T, D> = <<S as Heads<T>>::Order as Seek<S, T, D>>::Hit;

impl<T: EffectSet, D: EffectSet> Seek<HNil, T, D> for FirstEnded {
    type Hit = B1;

    #[inline(always)]
    fn seek<'s, 'h: 's>(_: &Env<'h, T>, _: &Env<'h, D>) -> Env<'s, HNil> {
        Env::EMPTY
    }
}

impl<S: EffectSet, D: EffectSet> Seek<S, HNil, D> for SecondEnded {
    type Hit = B0;
}

/// The keys differ, so the search goes on.
macro_rules! go_on {
    ($($order:ty),*) => {$(
        impl<S, B: Effect, T: EffectSet, D: EffectSet> Seek<S, HCons<B, T>, D> for $order
        where
            S: EffectSet + Heads<T, Order: Seek<S, T, D>>,
        {
            type Hit = Hit<S, T, D>;

            #[inline(always)]
            fn seek<'s, 'h: 's>(rest: &Env<'h, HCons<B, T>>, all: &Env<'h, D>) -> Env<'s, S> {
                S::Order::seek(&Env(rest.0.tail), all)
            }
        }
    )*};
}

go_on!(Less, Greater);

/// The keys are equal, so the search for the next effect starts.
impl<A: CoveredBy<B>, S, B: Effect, T: EffectSet, D: EffectSet> Seek<HCons<A, S>, HCons<B, T>, D> for Equal
where
    S: EffectSet + Heads<D, Order: Seek<S, D, D>>,
{
    type Hit = <<A::Verdict as Verdict>::Allowed as Choose>::If<Hit<S, D, D>, B0>;

    #[inline(always)]
    fn seek<'s, 'h: 's>(rest: &Env<'h, HCons<B, T>>, all: &Env<'h, D>) -> Env<'s, HCons<A, S>> {
        Env(HCons { head: A::cover(B::shorten(rest.0.head)), tail: S::Order::seek(all, all).0 })
    }
}
