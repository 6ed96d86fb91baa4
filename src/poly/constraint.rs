//! Bounds on an effect variable. Each passes through polymorphic calls: a variable inside a set
//! satisfies a constraint if the function declared the same constraint on it.

use super::variable::{Opaque, Position, Variable};
use crate::eff::evidence::{Effect, EffectSet, Uncategorised};
use crate::eff::kind;
use crate::eff::resolve::{Fits, Like, Strict};
use crate::eff::subset::Project;
use crate::eff::verdict::{Lacking, Nothing, Verdict};
use crate::effects::category::{Alloc, Hlt, Ld};
use crate::effects::{Ask, Get};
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

impl<X: Members> Lacks<X> for HNil {}

impl<H: Effect, T: EffectSet, X> Lacks<X> for HCons<H, T> where Self: Screen<X, Offender: Tolerated<X>> {}

/// An effect or a set, as a set.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is neither an effect nor a set of effects",
    note = "a label needs a verb: `State<{Self}>`, `Get<..>`, `Put<..>`, `Ask<..>`, `Tell<..>` or `Raise<..>`"
)]
pub trait Members {
    /// The set.
    type Set;
}

#[diagnostic::do_not_recommend]
impl<X: Member> Members for X {
    type Set = One<X>;
}

#[diagnostic::do_not_recommend]
impl Members for HNil {
    type Set = Self;
}

#[diagnostic::do_not_recommend]
impl<H, T> Members for HCons<H, T> {
    type Set = Self;
}

/// Holds of the first offender only if there is none.
#[diagnostic::on_unimplemented(
    message = "effect `{Self}` is prohibited here",
    label = "this performs `{Self}`",
    note = "this is required to lack `{X}`: handle `{Self}` first, or do without it"
)]
pub trait Tolerated<X> {}

#[diagnostic::do_not_recommend]
impl<X> Tolerated<X> for Nothing {}

/// Searches a set for a member that `X` prohibits.
pub trait Screen<X> {
    /// The first such member, or [`Nothing`].
    type Offender;
}

impl<X> Screen<X> for HNil {
    type Offender = Nothing;
}

impl<H: Effect<Fallback: Offends<H, X>>, T: Screen<X>, X> Screen<X> for HCons<H, T> {
    type Offender = <<H::Fallback as Offends<H, X>>::Verdict as Verdict>::Or<T::Offender>;
}

/// Whether `X` prohibits the member `H`. `Self` is the member's fallback, which tells a variable apart.
pub trait Offends<H, X> {
    /// [`Lacking`] if it does.
    type Verdict: Verdict;
}

impl<H, X: Members<Set: Clashes<H>>> Offends<H, X> for Strict {
    type Verdict = <<X::Set as Clashes<H>>::Bit as Accuse>::Verdict<H>;
}

impl<H, X: Members<Set: Clashes<H>>, C> Offends<H, X> for Like<C> {
    type Verdict = <Strict as Offends<H, X>>::Verdict;
}

impl<H, X, E: Lacks<X>> Offends<H, X> for Opaque<E> {
    type Verdict = Nothing;
}

/// A bit, as a verdict.
pub trait Accuse: Choose {
    /// [`Lacking`] for `B1`.
    type Verdict<H>: Verdict;
}

impl Accuse for B0 {
    type Verdict<H> = Nothing;
}

impl Accuse for B1 {
    type Verdict<H> = Lacking<H>;
}

/// Whether some member of `Self` prohibits `H`.
pub trait Clashes<H> {
    /// The answer.
    type Bit: Accuse;
}

impl<H> Clashes<H> for HNil {
    type Bit = B0;
}

/// `P` prohibits `H` if `H` or one of its categories overlaps `P`, or if `H` is a category that may hide `P`.
impl<H: Effect + Under<P>, P: Effect<Fallback: Fits<P, One<H>>>, T: Clashes<H>> Clashes<H> for HCons<P, T>
where
    H::Bit: BitOr<<P::Fallback as Fits<P, One<H>>>::Bit, Output: BitOr<T::Bit, Output: Accuse>>,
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
    Order<H, P>: Meets<H, P>,
{
    type Bit = <Order<H, P> as Meets<H, P>>::Bit;
}

/// As [`Under`], where `Self` is the order of `H` and `P`.
pub trait Meets<H, P> {
    /// The answer.
    type Bit;
}

impl<H: Overlap<P>, P> Meets<H, P> for Equal {
    type Bit = H::Shared;
}

impl<H: Effect<Category: Member<Key: Compare<kind::UncategorisedKey>>>, P> Meets<H, P> for Less
where
    Order<H::Category, Uncategorised>: Climbs<H::Category, P>,
{
    type Bit = <Order<H::Category, Uncategorised> as Climbs<H::Category, P>>::Bit;
}

impl<H, P> Meets<H, P> for Greater
where
    Less: Meets<H, P>,
{
    type Bit = <Less as Meets<H, P>>::Bit;
}

/// Goes on to the category `C`, unless `Self`, its order against [`Uncategorised`], says there is none.
pub trait Climbs<C, P> {
    /// The answer.
    type Bit;
}

impl<C, P> Climbs<C, P> for Equal {
    type Bit = B0;
}

impl<C: Under<P>, P> Climbs<C, P> for Less {
    type Bit = C::Bit;
}

/// The set has all of `X`, which is an effect or a set of them: "at least `X`".
///
/// The opposite bound, "at most", is [`Subset`](crate::Subset).
#[diagnostic::on_unimplemented(
    message = "the effects `{Self}` might not include `{X}`",
    note = "add the bound `{Self}: Includes<{X}>`"
)]
pub trait Includes<X>: EffectSet {}

impl<X: Members<Set: Project<HNil, Missing: Supplied<HNil, X>>>> Includes<X> for HNil {}

impl<H: Effect, T: EffectSet, X> Includes<X> for HCons<H, T> where
    X: Members<Set: Project<Self, Missing: Supplied<Self, X>>>
{
}

/// `Self`, the first member of `X` that `S` lacks, is nothing, or the last variable of `S` has it.
#[diagnostic::on_unimplemented(
    message = "effect `{Self}` is required here",
    label = "this does not have `{Self}`",
    note = "perform it, or widen the index with `.sub::<Effects![..]>()`"
)]
pub trait Supplied<S, X> {}

#[diagnostic::do_not_recommend]
impl<S, X> Supplied<S, X> for Nothing {}

#[diagnostic::do_not_recommend]
impl<M: Member, S: EndsInVariable<Set: Includes<X>>, X> Supplied<S, X> for M {}

/// The last member of the set is a variable.
pub trait EndsInVariable {
    /// What that stands for.
    type Set;
}

impl<N, E> EndsInVariable for One<Variable<N, E>> {
    type Set = E;
}

impl<H, N, T> EndsInVariable for HCons<H, HCons<N, T>>
where
    HCons<N, T>: EndsInVariable,
{
    type Set = <HCons<N, T> as EndsInVariable>::Set;
}

/// Every member of the set is a [`ReadOnlyEffect`]: the paper's `Writes f ~ []`.
#[diagnostic::on_unimplemented(message = "the effects `{Self}` might write", note = "add the bound `{Self}: ReadOnly`")]
pub trait ReadOnly: EffectSet {}

impl ReadOnly for HNil {}

impl<H: ReadOnlyEffect, T: ReadOnly> ReadOnly for HCons<H, T> {}

/// An effect that changes nothing: `Get`, `Ask`, `Ld`, `Load`, and the concealed `Alloc` and `Hlt`.
///
/// Implement it for an effect of your own whose operations only observe.
#[diagnostic::on_unimplemented(
    message = "effect `{Self}` is not read-only",
    label = "this performs `{Self}`",
    note = "only reads, such as `Get<..>` and `Ask<..>`, are allowed here: handle `{Self}` first, or do without it"
)]
pub trait ReadOnlyEffect: Effect {}

#[diagnostic::do_not_recommend]
impl<L: crate::Label> ReadOnlyEffect for Get<L> {}

#[diagnostic::do_not_recommend]
impl<L: crate::Label> ReadOnlyEffect for Ask<L> {}

#[diagnostic::do_not_recommend]
impl ReadOnlyEffect for Ld {}

#[diagnostic::do_not_recommend]
impl ReadOnlyEffect for Alloc {}

#[diagnostic::do_not_recommend]
impl ReadOnlyEffect for Hlt {}

impl<N: Position, E: ReadOnly> ReadOnlyEffect for Variable<N, E> {}
