//! The bound "none of these effects" on an effect variable.
//!
//! [`FirstProhibited`] goes through the set, and [`NoneProhibited`] rejects what it finds. A variable in the set passes
//! if its function has the same bound on it.

use super::variable::Opaque;
use crate::index::diagnostics::{Lacking, Nothing, Verdict};
use crate::index::effect::{Effect, EffectSet};
use crate::index::exposure::Exposure;
use crate::index::kind;
use crate::index::marker::Uncategorised;
use crate::index::membership::{Fits, Like, Strict};
use crate::index::removal::Keep;
use crate::set::key::{Choose, Compare};
use crate::set::member::{Order, Overlap};
use crate::set::{HCons, HNil, Member, One};
use core::ops::BitOr;
use typenum::{B0, B1, Equal, Greater, Less, Or};

/// The set has none of `X`, which is an effect or a set of them.
///
/// Prohibiting a category prohibits its effects: `Lacks<Os>` rejects the console, and `Lacks<Ld>` or
/// `Lacks<Mut>` rejects all state.
///
/// ```
/// # use graded::prelude::*;
/// label!(Log: String);
/// label!(Count: u64);
///
/// #[effectful(..E)]
/// fn quietly<E: Lacks<Tell<Log>>>(work: impl Eff<E, ()>) {
///     work.perform()
/// }
///
/// assert_eq!(quietly(put(Count, 1)).with_state(Count, 0).run(), ((), 1));
/// ```
#[diagnostic::on_unimplemented(
    message = "the effects `{Self}` might include `{X}`",
    note = "add the bound `{Self}: Lacks<{X}>`"
)]
pub trait Lacks<X>: EffectSet {}

impl<X: AsSet> Lacks<X> for HNil {}

impl<H: Effect, T: EffectSet, X> Lacks<X> for HCons<H, T> where Self: FirstProhibited<X, Found: NoneProhibited<X>> {}

/// An effect or a set, as a set. Unlike `ListEntry` it rejects a bare label, which would prohibit nothing.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is neither an effect nor a set of effects",
    note = "a label needs a verb: `State<{Self}>`, `Get<..>`, `Put<..>`, `Ask<..>`, `Tell<..>` or `Raise<..>`"
)]
pub trait AsSet {
    /// The set.
    type Set;
}

#[diagnostic::do_not_recommend]
impl<X: Member> AsSet for X {
    type Set = One<X>;
}

#[diagnostic::do_not_recommend]
impl AsSet for HNil {
    type Set = Self;
}

#[diagnostic::do_not_recommend]
impl<H, T> AsSet for HCons<H, T> {
    type Set = Self;
}

/// `Self` is what [`FirstProhibited`] found. It holds only for [`Nothing`], so its error names the prohibited effect.
#[diagnostic::on_unimplemented(
    message = "effect `{Self}` is prohibited here",
    label = "this performs `{Self}`",
    note = "this is required to lack `{X}`: handle `{Self}` first, or do without it"
)]
pub trait NoneProhibited<X> {}

#[diagnostic::do_not_recommend]
impl<X> NoneProhibited<X> for Nothing {}

/// Searches a set for a member that `X` prohibits.
pub trait FirstProhibited<X> {
    /// The first such member, or [`Nothing`].
    type Found;
}

impl<X> FirstProhibited<X> for HNil {
    type Found = Nothing;
}

impl<H: Effect<Fallback: Prohibits<H, X>>, T: FirstProhibited<X>, X> FirstProhibited<X> for HCons<H, T> {
    type Found = <<H::Fallback as Prohibits<H, X>>::Verdict as Verdict>::Or<T::Found>;
}

/// Whether `X` prohibits the member `H`. `Self` is the member's fallback, which tells a variable apart.
pub trait Prohibits<H, X> {
    /// [`Lacking`] if it does.
    type Verdict: Verdict;
}

impl<H, X: AsSet<Set: AnyProhibits<H>>> Prohibits<H, X> for Strict {
    type Verdict = <<X::Set as AnyProhibits<H>>::Bit as AsVerdict>::Verdict<H>;
}

impl<H, X: AsSet<Set: AnyProhibits<H>>, C> Prohibits<H, X> for Like<C> {
    type Verdict = <Strict as Prohibits<H, X>>::Verdict;
}

impl<H, X, E: Lacks<X>> Prohibits<H, X> for Opaque<E> {
    type Verdict = Nothing;
}

/// A bit, as a verdict.
pub trait AsVerdict: Choose {
    /// [`Lacking`] for `B1`.
    type Verdict<H>: Verdict;
}

impl AsVerdict for B0 {
    type Verdict<H> = Nothing;
}

impl AsVerdict for B1 {
    type Verdict<H> = Lacking<H>;
}

/// Whether some member of `Self` prohibits `H`.
pub trait AnyProhibits<H> {
    /// The answer.
    type Bit: AsVerdict;
}

impl<H> AnyProhibits<H> for HNil {
    type Bit = B0;
}

/// `P` prohibits `H` if `H` or one of its categories overlaps `P`, or if `H` is a category that may hide `P`.
impl<H: Effect + Under<P>, P: Effect<Fallback: Fits<P, One<H>>>, T: AnyProhibits<H>> AnyProhibits<H> for HCons<P, T>
where
    H::Bit: BitOr<<P::Fallback as Fits<P, One<H>>>::Bit, Output: BitOr<T::Bit, Output: AsVerdict>>,
{
    type Bit = Or<Or<H::Bit, <P::Fallback as Fits<P, One<H>>>::Bit>, T::Bit>;
}

/// Whether `Self`, or a category above it, overlaps `P`.
pub trait Under<P> {
    /// The answer.
    type Bit;
}

impl<H: Effect<Key: Compare<P::Key>>, P: Member> Under<P> for H
where
    Order<H, P>: UnderByOrder<H, P>,
{
    type Bit = <Order<H, P> as UnderByOrder<H, P>>::Bit;
}

/// As [`Under`], where `Self` is the order of `H` and `P`.
pub trait UnderByOrder<H, P> {
    /// The answer.
    type Bit;
}

impl<H: Overlap<P>, P> UnderByOrder<H, P> for Equal {
    type Bit = H::Shared;
}

impl<H: Effect<Category: Member<Key: Compare<kind::UncategorisedKey>>>, P> UnderByOrder<H, P> for Less
where
    Order<H::Category, Uncategorised>: CategoryUnder<H::Category, P>,
{
    type Bit = <Order<H::Category, Uncategorised> as CategoryUnder<H::Category, P>>::Bit;
}

impl<H, P> UnderByOrder<H, P> for Greater
where
    Less: UnderByOrder<H, P>,
{
    type Bit = <Less as UnderByOrder<H, P>>::Bit;
}

/// Goes on to the category `C`, unless `Self`, its order against [`Uncategorised`], says there is none.
pub trait CategoryUnder<C, P> {
    /// The answer.
    type Bit;
}

impl<C, P> CategoryUnder<C, P> for Equal {
    type Bit = B0;
}

impl<C: Under<P>, P> CategoryUnder<C, P> for Less {
    type Bit = C::Bit;
}

/// A scope cannot reach into a variable, so the variable must lack what the scope conceals.
impl<X, Shown, H, T, E: Lacks<H>> Exposure<X, Shown, HCons<H, T>> for Opaque<E>
where
    Self: Exposure<X, Shown, T>,
{
    type Fate = Keep;
}
