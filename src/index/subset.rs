//! Membership and subset, with the evidence that they select.
//!
//! The search is total: it computes the first member that is missing, and a separate bound rejects
//! that. So a program gets one short error, and not a trace of the search.

use super::diagnostics::{Declared, Nothing, Verdict};
use super::effect::{Effect, EffectSet, Env};
use super::membership::{CoveredBy, Resolve};
use super::removal::{FateOf, Unscoped};
use crate::set::union::{FirstEnded, Heads, SecondEnded};
use crate::set::{Absent, HCons, HNil, One};
use typenum::{Equal, Greater, Less};

/// Every member of `Self` is [`In`] the set `D`. As a bound on an effect variable: "at most `D`".
///
/// ```
/// # use graded::{Subset, prelude::*};
/// label!(Count: u32);
/// type App = Effects![State<Count>];
///
/// fn run<E: Subset<App>>(work: impl Eff<E, u32>) -> u32 {
///     work.sub::<App>().with_state(Count, 3).run().0
/// }
///
/// assert_eq!((run(get(Count)), run(pure(1))), (3, 1));
/// ```
pub trait Subset<D: EffectSet>: Project<D> {}

impl<E: Project<D, Missing: Declared>, D: EffectSet> Subset<D> for E {}

/// The effect `Self` is allowed by the set `D`.
///
/// It is a member, or a member covers it: `State<L>` covers `Get<L>`, and `Mut` covers `Store<L>`.
pub trait In<D: EffectSet>: Effect {}

impl<X: Effect, D: EffectSet> In<D> for X where One<X>: Subset<D> {}

/// Selects the evidence for `Self` out of that for `D`.
#[diagnostic::on_unimplemented(
    message = "the effects `{Self}` are not declared",
    note = "an effect variable is declared as `..{Self}`, or limited by the bound `{Self}: Subset<..>`"
)]
pub trait Project<D: EffectSet>: EffectSet {
    /// The first member that `D` does not allow, or [`Nothing`].
    type Missing;

    /// The evidence. It may be called only if nothing is missing.
    fn project<'s, 'h: 's>(evidence: &D::Evidence<'h>) -> Self::Evidence<'s>
    where
        Self: 's,
        D: 'h;
}

impl<D: EffectSet> Project<D> for HNil {
    type Missing = Nothing;

    #[inline(always)]
    fn project<'s, 'h: 's>(_: &D::Evidence<'h>) -> Self::Evidence<'s>
    where
        D: 'h,
    {
        HNil
    }
}

impl<H, T, D: EffectSet> Project<D> for HCons<H, T>
where
    Self: EffectSet + Heads<D, Order: Walk<Self, D, D, Unscoped>>,
{
    type Missing = FirstMissing<Self, D, D, Unscoped>;

    #[inline(always)]
    fn project<'s, 'h: 's>(evidence: &D::Evidence<'h>) -> Self::Evidence<'s>
    where
        Self: 's,
        D: 'h,
    {
        <Self as Heads<D>>::Order::walk(evidence, evidence)
    }
}

pub(super) type FirstMissing<S, T, D, R> = <<S as Heads<T>>::Order as Walk<S, T, D, R>>::Missing;

/// Goes down the wanted effects `S` and the rest `T` of the declared set `D` together, so the depth is
/// linear. `Self` is the order of their heads, and the rule `R` may excuse an effect that `D` lacks.
pub trait Walk<S: EffectSet, T: EffectSet, D: EffectSet, R> {
    /// As [`Project::Missing`].
    type Missing;

    /// As [`Project::project`].
    fn walk<'s, 'h: 's>(rest: &T::Evidence<'h>, all: &D::Evidence<'h>) -> S::Evidence<'s>
    where
        S: 's,
        T: 'h,
        D: 'h;
}

/// Writes an impl of [`Walk`], whose `walk` has the given parameters and body.
macro_rules! walk {
    ($order:ty: [$($generics:tt)*] $wanted:ty, $rest:ty => $missing:ty, |$next:pat, $all:pat_param| $body:expr) => {
        impl<$($generics)*, D: EffectSet> Walk<$wanted, $rest, D, R> for $order {
            type Missing = $missing;

            #[inline(always)]
            fn walk<'s, 'h: 's>($next: &<$rest as EffectSet>::Evidence<'h>, $all: &D::Evidence<'h>) -> <$wanted as EffectSet>::Evidence<'s>
            where
                $wanted: 's,
                $rest: 'h,
                D: 'h,
            {
                $body
            }
        }
    };
}

walk! { FirstEnded: [T: EffectSet, R] HNil, T => Nothing, |_, _| HNil }

walk! {
    Greater: [S: EffectSet + Heads<T, Order: Walk<S, T, D, R>>, B: Effect, T: EffectSet, R] S, HCons<B, T>
        => FirstMissing<S, T, D, R>,
    |rest, all| S::Order::walk(&rest.tail, all)
}

walk! {
    Equal: [A: CoveredBy<B>, S: EffectSet + Heads<T, Order: Walk<S, T, D, R>>, B: Effect, T: EffectSet, R] HCons<A, S>, HCons<B, T>
        => <A::Verdict as Verdict>::Or<FirstMissing<S, T, D, R>>,
    |rest, all| HCons { head: A::cover(B::shorten(rest.head)), tail: S::Order::walk(&rest.tail, all) }
}

/// The declared set lacks the key of the first wanted effect, so the rule erases it, or else its fallback decides.
macro_rules! fall_back {
    ($($order:ty),*) => {$(
        walk! {
            $order: [A: Effect, R: FateOf<A, Fate: Resolve<A, D, Absent>>, S: EffectSet + Heads<T, Order: Walk<S, T, D, R>>, T: EffectSet] HCons<A, S>, T
                => <<R::Fate as Resolve<A, D, Absent>>::Verdict as Verdict>::Or<FirstMissing<S, T, D, R>>,
            |rest, all| HCons { head: R::Fate::resolve(all), tail: S::Order::walk(rest, all) }
        }
    )*};
}

fall_back!(Less, SecondEnded);

impl<'h, D: EffectSet> Env<'h, D> {
    /// The evidence for a subset. The result has a lifetime of the caller's choice, because nothing
    /// tells generic code that `E` outlives `'h`.
    #[inline(always)]
    pub(crate) fn narrow<'s, E: Project<D>>(&self) -> Env<'s, E>
    where
        'h: 's,
    {
        Env(E::project(&self.0))
    }
}
