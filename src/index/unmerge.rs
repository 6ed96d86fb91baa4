//! Divides the evidence for a union between its two sides, by following the steps of their merge.

use super::effect::{Effect, EffectSet, Env};
use super::membership::CoveredBy;
use crate::set::union::{FirstEnded, Heads, SecondEnded};
use crate::set::{HCons, HNil};
use typenum::{Equal, Greater, Less};

/// `U` is the union of `S` and `T`, and `Self` is the order of their heads.
pub trait Unmerge<S: EffectSet, T: EffectSet, U: EffectSet> {
    /// The evidence for each side.
    fn unmerge<'s, 'h: 's>(union: Env<'h, U>) -> (Env<'s, S>, Env<'s, T>);
}

impl<T: EffectSet> Unmerge<HNil, T, T> for FirstEnded {
    #[inline(always)]
    fn unmerge<'s, 'h: 's>(union: Env<'h, T>) -> (Env<'s, HNil>, Env<'s, T>) {
        (Env::EMPTY, union.shorten())
    }
}

impl<S: EffectSet> Unmerge<S, HNil, S> for SecondEnded {
    #[inline(always)]
    fn unmerge<'s, 'h: 's>(union: Env<'h, S>) -> (Env<'s, S>, Env<'s, HNil>) {
        (union.shorten(), Env::EMPTY)
    }
}

impl<A: Effect, S, T: EffectSet, U: EffectSet> Unmerge<HCons<A, S>, T, HCons<A, U>> for Less
where
    S: EffectSet + Heads<T, Order: Unmerge<S, T, U>>,
{
    #[inline(always)]
    fn unmerge<'s, 'h: 's>(union: Env<'h, HCons<A, U>>) -> (Env<'s, HCons<A, S>>, Env<'s, T>) {
        let (left, right) = S::Order::unmerge(Env(union.0.tail));
        (Env(HCons { head: A::shorten(union.0.head), tail: left.0 }), right)
    }
}

impl<S, B: Effect, T: EffectSet, U: EffectSet> Unmerge<S, HCons<B, T>, HCons<B, U>> for Greater
where
    S: EffectSet + Heads<T, Order: Unmerge<S, T, U>>,
{
    #[inline(always)]
    fn unmerge<'s, 'h: 's>(union: Env<'h, HCons<B, U>>) -> (Env<'s, S>, Env<'s, HCons<B, T>>) {
        let (left, right) = S::Order::unmerge(Env(union.0.tail));
        (left, Env(HCons { head: B::shorten(union.0.head), tail: right.0 }))
    }
}

impl<A: CoveredBy<J>, S, B: CoveredBy<J>, T: EffectSet, J: Effect, U: EffectSet>
    Unmerge<HCons<A, S>, HCons<B, T>, HCons<J, U>> for Equal
where
    S: EffectSet + Heads<T, Order: Unmerge<S, T, U>>,
{
    #[inline(always)]
    fn unmerge<'s, 'h: 's>(union: Env<'h, HCons<J, U>>) -> (Env<'s, HCons<A, S>>, Env<'s, HCons<B, T>>) {
        let (joined, (left, right)) = (J::shorten(union.0.head), S::Order::unmerge(Env(union.0.tail)));
        (Env(HCons { head: A::cover(joined), tail: left.0 }), Env(HCons { head: B::cover(joined), tail: right.0 }))
    }
}
