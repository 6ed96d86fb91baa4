//! Removing members from an index, and rebuilding the evidence that the computation expects.

use super::diagnostics::{Nothing, expects_known_effects};
use super::effect::{Effect, EffectSet, Env, Marker};
use super::membership::{CoveredBy, Resolve};
use crate::set::union::{FirstEnded, Heads, SecondEnded};
use crate::set::{HCons, HNil, One};
use core::marker::PhantomData;
use typenum::{Equal, Greater, Less};

/// A way to decide which members leave an index.
pub trait Rule {
    /// The effects whose evidence the rule brings along.
    type Given: EffectSet;
    /// [`EachMember`] or [`InStep`]. With one impl of [`Retain`] for each, rustc would not say which member fails.
    type Way;
}

/// Applies `R` to a set that starts with `H`, in the way `Self`.
pub trait Way<R: Rule, H: Effect, T: EffectSet> {
    /// The members that stay.
    type Kept: EffectSet;

    /// The evidence for all members.
    fn restore<'h>(given: &Env<'h, R::Given>, kept: Env<'h, Self::Kept>) -> Env<'h, HCons<H, T>>
    where
        R: 'h;
}

/// Asks the rule about each member.
pub enum EachMember {}

/// Goes down the index and a handler's set together, and stops at the end of either.
pub enum InStep {}

/// A rule that brings no evidence, and decides about each member by itself.
pub trait Erasing {}

impl<R: Erasing> Rule for R {
    type Given = HNil;
    type Way = EachMember;
}

/// The decision of a rule about `X`.
pub trait FateOf<X>: Erasing {
    /// [`Keep`] or [`Erase`].
    type Fate;
}

/// What becomes of `X`.
pub trait Fate<X: Effect> {
    /// `Tail`, with `X` in front if it stays.
    type Kept<Tail: EffectSet>: EffectSet;

    /// The evidence for `X`, and that for `Tail`.
    fn split<'h, Tail: EffectSet>(kept: Env<'h, Self::Kept<Tail>>) -> Env<'h, HCons<X, Tail>>;
}

/// The member stays in the index.
pub enum Keep {}

impl<X: Effect> Fate<X> for Keep {
    type Kept<Tail: EffectSet> = HCons<X, Tail>;

    #[inline(always)]
    fn split<'h, Tail: EffectSet>(kept: Env<'h, HCons<X, Tail>>) -> Env<'h, HCons<X, Tail>> {
        kept
    }
}

impl<X: Effect<Fallback: Resolve<X, D, Path>>, D: EffectSet, Path> Resolve<X, D, Path> for Keep {
    type Verdict = <X::Fallback as Resolve<X, D, Path>>::Verdict;

    #[inline(always)]
    fn resolve<'s, 'h: 's>(evidence: &D::Evidence<'h>) -> X::Evidence<'s>
    where
        X: 's,
        D: 'h,
    {
        X::Fallback::resolve(evidence)
    }
}

/// The rule that keeps every member.
pub enum Unscoped {}

impl Erasing for Unscoped {}

impl<X> FateOf<X> for Unscoped {
    type Fate = Keep;
}

/// The member leaves, and needs no evidence.
pub enum Erase {}

impl<X: Marker> Fate<X> for Erase {
    type Kept<Tail: EffectSet> = Tail;

    #[inline(always)]
    fn split<'h, Tail: EffectSet>(kept: Env<'h, Tail>) -> Env<'h, HCons<X, Tail>> {
        Env(HCons { head: X::conjure(), tail: kept.0 })
    }
}

impl<X: Marker, D: EffectSet, Path> Resolve<X, D, Path> for Erase {
    type Verdict = Nothing;
}

/// The rule of a handler for the set `G`.
pub struct Handling<G>(PhantomData<G>);

impl<G: EffectSet> Rule for Handling<G> {
    type Given = G;
    type Way = InStep;
}

expects_known_effects! {
    /// Applies the rule `R` to every member.
    pub trait Retain<R: Rule>: EffectSet {
        /// The members that stay.
        type Kept: EffectSet;

        /// The evidence for all members.
        fn restore<'h>(given: &Env<'h, R::Given>, kept: Env<'h, Self::Kept>) -> Env<'h, Self>
        where
            R: 'h;
    }
}

impl<R: Rule> Retain<R> for HNil {
    type Kept = HNil;

    #[inline(always)]
    fn restore<'h>(_: &Env<'h, R::Given>, kept: Env<'h, HNil>) -> Env<'h, Self>
    where
        R: 'h,
    {
        kept
    }
}

impl<R: Rule<Way: Way<R, H, T>>, H: Effect, T: EffectSet> Retain<R> for HCons<H, T> {
    type Kept = <R::Way as Way<R, H, T>>::Kept;

    #[inline(always)]
    fn restore<'h>(given: &Env<'h, R::Given>, kept: Env<'h, Self::Kept>) -> Env<'h, Self>
    where
        R: 'h,
    {
        R::Way::restore(given, kept)
    }
}

impl<R: FateOf<H, Fate: Fate<H>>, H: Effect, T: Retain<R>> Way<R, H, T> for EachMember {
    type Kept = <R::Fate as Fate<H>>::Kept<T::Kept>;

    #[inline(always)]
    fn restore<'h>(given: &Env<'h, HNil>, kept: Env<'h, Self::Kept>) -> Env<'h, HCons<H, T>>
    where
        R: 'h,
    {
        let HCons { head, tail } = R::Fate::split::<T::Kept>(kept).0;
        Env(HCons { head, tail: T::restore(given, Env(tail)).0 })
    }
}

impl<H: Effect, T: EffectSet, G: EffectSet> Way<Handling<G>, H, T> for InStep
where
    HCons<H, T>: Heads<G, Order: Strip<HCons<H, T>, G>>,
{
    type Kept = Stripped<HCons<H, T>, G>;

    #[inline(always)]
    fn restore<'h>(given: &Env<'h, G>, kept: Env<'h, Self::Kept>) -> Env<'h, HCons<H, T>>
    where
        Handling<G>: 'h,
    {
        <HCons<H, T> as Heads<G>>::Order::restore(*given, kept)
    }
}

/// Takes from `S` what `G` covers. `Self` is the order of their heads.
pub trait Strip<S: EffectSet, G: EffectSet> {
    /// The members that stay.
    type Kept: EffectSet;

    /// The evidence for all members.
    fn restore<'h>(given: Env<'h, G>, kept: Env<'h, Self::Kept>) -> Env<'h, S>;
}

type Stripped<S, G> = <<S as Heads<G>>::Order as Strip<S, G>>::Kept;

/// Writes an impl of [`Strip`], whose `restore` has the given parameters and body.
macro_rules! strip {
    ($order:ty: [$($generics:tt)*] $set:ty, $handled:ty => $kept:ty, |$given:pat, $rest:pat_param| $body:expr) => {
        impl<$($generics)*> Strip<$set, $handled> for $order {
            type Kept = $kept;

            #[inline(always)]
            fn restore<'h>($given: Env<'h, $handled>, $rest: Env<'h, $kept>) -> Env<'h, $set> {
                $body
            }
        }
    };
}

strip! { FirstEnded: [G: EffectSet] HNil, G => HNil, |_, kept| kept }

strip! { SecondEnded: [S: EffectSet] S, HNil => S, |_, kept| kept }

strip! {
    Less: [A: Effect, S: EffectSet + Heads<G, Order: Strip<S, G>>, G: EffectSet] HCons<A, S>, G => HCons<A, Stripped<S, G>>,
    |given, kept| Env(HCons { head: kept.0.head, tail: S::Order::restore(given, Env(kept.0.tail)).0 })
}

strip! {
    Greater: [S: EffectSet + Heads<G, Order: Strip<S, G>>, B: Effect, G: EffectSet] S, HCons<B, G> => Stripped<S, G>,
    |given, kept| S::Order::restore(Env(given.0.tail), kept)
}

// Errors quote this impl: keep it on one line, and out of the macro.
#[rustfmt::skip]
impl<A: CoveredBy<B, Verdict = Nothing>, S: EffectSet + Heads<G, Order: Strip<S, G>>, B: Effect, G: EffectSet> Strip<HCons<A, S>, HCons<B, G>> for Equal {
    type Kept = Stripped<S, G>;

    #[inline(always)]
    fn restore<'h>(given: Env<'h, HCons<B, G>>, kept: Env<'h, Self::Kept>) -> Env<'h, HCons<A, S>> {
        Env(HCons { head: A::cover(given.0.head), tail: S::Order::restore(Env(given.0.tail), kept).0 })
    }
}

/// A set from which a handler can take the effect `X`, whether or not it has it.
///
/// Every known set is one. Code that is generic over a computation states this bound to call `pause_on`,
/// `Generator::new` or an async `handle`.
///
/// ```
/// # #[cfg(feature = "continuations")] {
/// use graded::control::{Generator, Yield};
/// use graded::{Handled, Without, prelude::*};
///
/// fn total(numbers: impl Computation<Effects: Without<Yield<u32>, Rest: Handled>>) -> u32 {
///     Generator::new(numbers).sum()
/// }
///
/// assert_eq!(total(Yield::value(2).then(Yield::value(3))), 5);
/// # }
/// ```
pub trait Without<X: Effect>: Retain<Handling<One<X>>, Kept = Self::Rest> {
    /// The other effects.
    type Rest: EffectSet;
}

impl<E: Retain<Handling<One<X>>>, X: Effect> Without<X> for E {
    type Rest = E::Kept;
}
