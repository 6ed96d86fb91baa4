//! Removing members from an index, and rebuilding the evidence that the computation expects.

use super::diagnostics::{Nothing, expects_known_effects};
use super::effect::{Effect, EffectSet, Env, Marker};
use super::membership::{At, CoveredBy, Resolve};
use crate::set::key::Choose;
use crate::set::{HCons, HNil, Lookup, One};
use core::marker::PhantomData;

/// A way to decide which members leave an index.
pub trait Rule {
    /// The effects whose evidence the rule brings along.
    type Given: EffectSet;
}

/// The decision of a [`Rule`] about `X`.
pub trait FateOf<X>: Rule {
    /// [`Keep`], [`Erase`] or [`Supply`].
    type Fate;
}

/// What becomes of `X`, under a rule that brings evidence for `G`.
pub trait Fate<X: Effect, G: EffectSet> {
    /// `Tail`, with `X` in front if it stays.
    type Kept<Tail: EffectSet>: EffectSet;

    /// The evidence for `X`, and that for `Tail`.
    fn split<'h, Tail: EffectSet>(given: &Env<'h, G>, kept: Env<'h, Self::Kept<Tail>>) -> Env<'h, HCons<X, Tail>>;
}

/// The member stays in the index.
pub enum Keep {}

impl<X: Effect, G: EffectSet> Fate<X, G> for Keep {
    type Kept<Tail: EffectSet> = HCons<X, Tail>;

    #[inline(always)]
    fn split<'h, Tail: EffectSet>(_: &Env<'h, G>, kept: Env<'h, HCons<X, Tail>>) -> Env<'h, HCons<X, Tail>> {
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

impl Rule for Unscoped {
    type Given = HNil;
}

impl<X> FateOf<X> for Unscoped {
    type Fate = Keep;
}

/// The member leaves, and needs no evidence.
pub enum Erase {}

impl<X: Marker, G: EffectSet> Fate<X, G> for Erase {
    type Kept<Tail: EffectSet> = Tail;

    #[inline(always)]
    fn split<'h, Tail: EffectSet>(_: &Env<'h, G>, kept: Env<'h, Tail>) -> Env<'h, HCons<X, Tail>> {
        Env(HCons { head: X::conjure(), tail: kept.0 })
    }
}

impl<X: Marker, D: EffectSet, Path> Resolve<X, D, Path> for Erase {
    type Verdict = Nothing;
}

/// The member leaves, and the rule's evidence at `Path` serves it.
pub struct Supply<Path>(PhantomData<Path>);

impl<X: CoveredBy<G::Member, Verdict = Nothing>, G: At<Path>, Path> Fate<X, G> for Supply<Path> {
    type Kept<Tail: EffectSet> = Tail;

    #[inline(always)]
    fn split<'h, Tail: EffectSet>(given: &Env<'h, G>, kept: Env<'h, Tail>) -> Env<'h, HCons<X, Tail>> {
        Env(HCons { head: G::at::<X>(&given.0), tail: kept.0 })
    }
}

/// The rule of a handler for the set `G`.
pub struct Handling<G>(PhantomData<G>);

impl<G: EffectSet> Rule for Handling<G> {
    type Given = G;
}

impl<X, G: EffectSet + Lookup<X, Hit: Choose>> FateOf<X> for Handling<G> {
    type Fate = <G::Hit as Choose>::If<Supply<G::Path>, Keep>;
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

impl<R: FateOf<H, Fate: Fate<H, <R as Rule>::Given>>, H: Effect, T: Retain<R>> Retain<R> for HCons<H, T> {
    type Kept = <R::Fate as Fate<H, R::Given>>::Kept<T::Kept>;

    #[inline(always)]
    fn restore<'h>(given: &Env<'h, R::Given>, kept: Env<'h, Self::Kept>) -> Env<'h, Self>
    where
        R: 'h,
    {
        let HCons { head, tail } = R::Fate::split::<T::Kept>(given, kept).0;
        Env(HCons { head, tail: T::restore(given, Env(tail)).0 })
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
