//! What sequencing and running ask of an index.

use super::diagnostics::{BuiltInHandled, SpelledHandled};
use super::effect::{Effect, EffectSet, Env};
use super::unmerge::Unmerge;
use crate::set::union::Heads;
use crate::set::{HCons, HNil, Union, UnionWith};

/// A computation with index `B` can be sequenced with one whose index is `Self`.
///
/// It holds for any two sets whose members are known. `#[effectful]` writes the bound for effect
/// variables; hand-written generic code that calls [`bind`](crate::Computation::bind) states it.
#[diagnostic::on_unimplemented(
    message = "cannot combine the effects `{Self}` and `{B}`",
    note = "inside an `#[effectful(..E)]` function, wrap a stored computation as `eff!({{ m.perform() }})` first"
)]
pub trait Combine<B: EffectSet>: EffectSet + UnionWith<B, Out: EffectSet> {
    /// The evidence for each side, out of that for the union.
    #[doc(hidden)]
    fn split<'s, 'h: 's>(env: Env<'h, Union<Self, B>>) -> (Env<'s, Self>, Env<'s, B>);
}

impl<B: EffectSet> Combine<B> for HNil {
    #[inline(always)]
    fn split<'s, 'h: 's>(env: Env<'h, B>) -> (Env<'s, Self>, Env<'s, B>) {
        (Env::EMPTY, env.shorten())
    }
}

impl<H, T> Combine<HNil> for HCons<H, T>
where
    Self: EffectSet,
{
    #[inline(always)]
    fn split<'s, 'h: 's>(env: Env<'h, Self>) -> (Env<'s, Self>, Env<'s, HNil>) {
        (env.shorten(), Env::EMPTY)
    }
}

impl<A, S, B, T, U: EffectSet> Combine<HCons<B, T>> for HCons<A, S>
where
    Self: EffectSet + UnionWith<HCons<B, T>, Out = U> + Heads<HCons<B, T>, Order: Unmerge<Self, HCons<B, T>, U>>,
    HCons<B, T>: EffectSet,
{
    #[inline(always)]
    fn split<'s, 'h: 's>(env: Env<'h, U>) -> (Env<'s, Self>, Env<'s, HCons<B, T>>) {
        <Self as Heads<HCons<B, T>>>::Order::unmerge(env)
    }
}

/// As [`Combine`], for a where-clause about a literal set. `do_!` accepts either bound.
///
/// Rustc cannot match a bound such as `F: Combine<Effects![A, B]>`, whose supertrait mentions the union of a set that is
/// not yet sorted.
///
/// ```
/// use graded::{Unionable, prelude::*};
///
/// label!(X: u8);
/// label!(Y: String);
///
/// fn logged<F: Unionable<Effects![Tell<X>, Tell<Y>]>>(work: impl Eff<F, u8>) -> impl Eff<F::Union, ()> {
///     do_! { n <- work; tell(X, n); tell(Y, "done".into()) }
/// }
///
/// assert_effects!(logged(ask(X)), [Ask<X>, Tell<X>, Tell<Y>]);
/// ```
pub trait Unionable<B: EffectSet>: EffectSet {
    /// The union.
    type Union: EffectSet;

    /// As [`Combine::split`].
    #[doc(hidden)]
    fn halves<'s, 'h: 's>(env: Env<'h, Self::Union>) -> (Env<'s, Self>, Env<'s, B>);
}

impl<A: Combine<B>, B: EffectSet> Unionable<B> for A {
    type Union = Union<A, B>;

    #[inline(always)]
    fn halves<'s, 'h: 's>(env: Env<'h, Union<A, B>>) -> (Env<'s, A>, Env<'s, B>) {
        A::split(env)
    }
}

/// The union, under the bound [`Unionable`].
pub(crate) type Both<E, F> = <E as Unionable<F>>::Union;

/// The index is empty, so the computation can run.
#[doc(hidden)]
pub trait Handled: EffectSet {}

/// With more impls than this one, rustc would quote them in each message.
impl<E: Exhausted> Handled for E {}

/// The cases of [`Handled`].
#[diagnostic::on_unimplemented(
    message = "the effects `{Self}` may not all be handled",
    label = "this has the effects `{Self}`",
    note = "if they are a generic handler's, say what it performs: `impl LogHandler<Effects = Effects![]>`",
    note = "if they are a generic computation's, bound them by `Subset<Effects![..]>` and widen with `.sub::<Effects![..]>()` first"
)]
pub trait Exhausted: EffectSet {}

impl Exhausted for HNil {}

/// It never applies. Its bound fails with a message that names the first effect.
impl<H: Effect, T: EffectSet> Exhausted for HCons<H, T> where (): BuiltInHandled<H, Same: SpelledHandled> {}
