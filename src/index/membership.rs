//! Whether a set allows one effect: by its own key, by a member that covers it, or by its category.

use super::diagnostics::{Lacking, Nothing, Verdict};
use super::effect::{Effect, EffectSet};
use crate::set::key::Choose;
use crate::set::{HCons, Lookup};
use core::marker::PhantomData;
use frunk_core::indices::{Here, There};
use typenum::{B0, B1};

/// A way to get the evidence for `X` out of that for `D`.
///
/// `Self` is the result of looking `X` up, or, after a miss, the effect's fallback.
pub trait Resolve<X: Effect, D: EffectSet, Path> {
    /// Whether `D` allows `X`.
    type Verdict: Verdict;

    /// The evidence. It may be called only if the verdict allows it.
    #[inline(always)]
    fn resolve<'s, 'h: 's>(_: &D::Evidence<'h>) -> X::Evidence<'s>
    where
        X: 's,
        D: 'h,
    {
        X::conjure()
    }
}

impl<X: CoveredBy<D::Member>, D: At<Path>, Path> Resolve<X, D, Path> for B1 {
    type Verdict = X::Verdict;

    #[inline(always)]
    fn resolve<'s, 'h: 's>(evidence: &D::Evidence<'h>) -> X::Evidence<'s>
    where
        X: 's,
        D: 'h,
    {
        D::at::<X>(evidence)
    }
}

impl<X: Effect<Fallback: Resolve<X, D, Path>>, D: EffectSet, Path> Resolve<X, D, Path> for B0 {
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

/// The fallback of an effect that only its own key allows.
pub enum Strict {}

impl<X: Effect, D: EffectSet, Path> Resolve<X, D, Path> for Strict {
    type Verdict = Lacking<X>;
}

/// The fallback of an effect that is also allowed wherever `C` is, and needs no evidence there.
pub struct Like<C>(PhantomData<C>);

impl<X: Effect, C: Effect, D: EffectSet + Lookup<C>, Path> Resolve<X, D, Path> for Like<C>
where
    D::Hit: Resolve<C, D, D::Path>,
{
    type Verdict = <<D::Hit as Resolve<C, D, D::Path>>::Verdict as Verdict>::Blame<X>;
}

/// Whether `D` allows `X` with no handler, where `Self` is the fallback of `X`.
pub trait Fits<X, D> {
    /// The answer.
    type Bit: Choose;
}

impl<X, D> Fits<X, D> for Strict {
    type Bit = B0;
}

impl<X: Effect, C, D: EffectSet + Lookup<X>> Fits<X, D> for Like<C>
where
    D::Hit: Resolve<X, D, D::Path>,
{
    type Bit = <<D::Hit as Resolve<X, D, D::Path>>::Verdict as Verdict>::Allowed;
}

/// The member of a set at `Path`.
pub trait At<Path>: EffectSet {
    /// That member.
    type Member: Effect;

    /// Its evidence, as evidence for an effect with the same key.
    fn at<'s, 'h: 's, X: CoveredBy<Self::Member> + 's>(evidence: &Self::Evidence<'h>) -> X::Evidence<'s>
    where
        Self: 'h;
}

impl<H: Effect, T: EffectSet> At<Here> for HCons<H, T> {
    type Member = H;

    #[inline(always)]
    fn at<'s, 'h: 's, X: CoveredBy<H> + 's>(evidence: &Self::Evidence<'h>) -> X::Evidence<'s>
    where
        Self: 'h,
    {
        X::cover(H::shorten(evidence.head))
    }
}

impl<H: Effect, T: At<Path>, Path> At<There<Path>> for HCons<H, T> {
    type Member = T::Member;

    #[inline(always)]
    fn at<'s, 'h: 's, X: CoveredBy<T::Member> + 's>(evidence: &Self::Evidence<'h>) -> X::Evidence<'s>
    where
        Self: 'h,
    {
        T::at::<X>(&evidence.tail)
    }
}

/// Relates `Self` to `Found`, the member of a set that has its key.
#[diagnostic::on_unimplemented(
    message = "effect `{Self}` is declared or handled at another type, as `{Found}`",
    note = "a generic label or effect has one type in a computation and around it, unless its parameter is `Keyed`"
)]
pub trait CoveredBy<Found: Effect>: Effect {
    /// Whether `Found` allows `Self`.
    type Verdict: Verdict;

    /// Converts the evidence.
    fn cover<'h>(evidence: Found::Evidence<'h>) -> Self::Evidence<'h>
    where
        Self: 'h,
        Found: 'h;
}

#[diagnostic::do_not_recommend]
impl<X: Effect> CoveredBy<X> for X {
    type Verdict = Nothing;

    #[inline(always)]
    fn cover<'h>(evidence: X::Evidence<'h>) -> X::Evidence<'h>
    where
        X: 'h,
    {
        evidence
    }
}

/// Writes rows of the [`CoveredBy`] table, `wanted, found => verdict;`, for effects with the same evidence.
macro_rules! covered_by {
    ($(<$($param:ident)?> $wanted:ty, $found:ty => $verdict:ty;)*) => {$(
        #[diagnostic::do_not_recommend]
        impl<$($param: $crate::Label)?> $crate::index::membership::CoveredBy<$found> for $wanted {
            type Verdict = $verdict;

            #[inline(always)]
            fn cover<'h>(evidence: <$found as $crate::Effect>::Evidence<'h>) -> Self::Evidence<'h>
            where
                Self: 'h,
                $found: 'h,
            {
                evidence
            }
        }
    )*};
}
pub(crate) use covered_by;
