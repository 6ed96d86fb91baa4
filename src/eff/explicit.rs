//! Computations that state their concealed effects: Hemlock's `~{..}->` arrows.

use super::block::Block;
use super::combinator::{Bound, Composed, Mapped, Pure};
use super::computation::{Computation, Eff};
use super::evidence::EffectSet;
use super::frame::Framed;
use super::scope::AllConcealable;
use super::sieve::{Rule, Sieve};
use crate::monad::{Either, Then};
use crate::set::{Difference, DifferenceWith, HCons, HNil, Lookup, Union, UnionWith};
use core::marker::PhantomData;
use typenum::B1;

/// A computation that conceals nothing beyond [`Concealed`](Self::Concealed).
///
/// `#[effectful(explicit(..))]` functions make one, and may perform no other kind.
#[diagnostic::on_unimplemented(
    message = "this computation does not make its concealed effects explicit",
    label = "it might allocate or halt without saying so",
    note = "an `explicit(..)` function can perform only functions that are `explicit(..)` too"
)]
pub trait Explicit: Computation {
    /// The effects that it may have beside its index.
    type Concealed;
}

/// An [`Explicit`] computation with index `E`, concealed effects `C` and output `A`.
pub trait ExplicitEff<E, C, A>: Eff<E, A> + Explicit<Concealed = C> {}

impl<M: Explicit> ExplicitEff<M::Effects, M::Concealed, M::Output> for M {}

/// Stands for the concealed effects of an ordinary body.
pub enum Undisclosed {}

/// Stands for the concealed effects of an explicit body.
pub struct Disclosed<C>(PhantomData<C>);

/// A frame that neither allocates nor halts.
pub trait Transparent {}

/// The parts of a [`Composed`] computation, when all of them are explicit.
pub trait Parts {
    /// As [`Explicit::Concealed`].
    type Concealed;
}

#[diagnostic::do_not_recommend]
impl<A> Explicit for Pure<A> {
    type Concealed = HNil;
}

#[diagnostic::do_not_recommend]
impl<E, A, F, C> Explicit for Block<E, A, F, Disclosed<C>>
where
    Self: Computation,
{
    type Concealed = C;
}

#[diagnostic::do_not_recommend]
impl<P: Parts, E: EffectSet, A> Explicit for Composed<P, E, A> {
    type Concealed = P::Concealed;
}

impl<M: Explicit<Concealed: UnionWith<N::Concealed>>, N: Explicit, K: Then<M::Output, Next = N>> Parts for Bound<M, K> {
    type Concealed = Union<M::Concealed, N::Concealed>;
}

impl<L: Explicit<Concealed: UnionWith<R::Concealed>>, R: Explicit> Parts for Either<L, R> {
    type Concealed = Union<L::Concealed, R::Concealed>;
}

impl<M: Explicit, F> Parts for Mapped<M, F> {
    type Concealed = M::Concealed;
}

impl<M: Explicit, F: Transparent> Parts for Framed<M, F> {
    type Concealed = M::Concealed;
}

impl<E, A, F> Block<E, A, F> {
    /// Records that every step of the body passed [`admit`] for `C`.
    #[inline(always)]
    pub fn disclose<C: AllConcealable>(self) -> Block<E, A, F, Disclosed<C>> {
        Block(self.0, PhantomData)
    }
}

/// The lookup of the concealed effect `X`, whose result is `Self`, was a hit.
#[diagnostic::on_unimplemented(
    message = "concealed effect `{X}` is not declared",
    label = "this may perform `{X}`",
    note = "add `{X}` to this function's `explicit(..)` list"
)]
pub trait IsListed<X> {}

#[diagnostic::do_not_recommend]
impl<X> IsListed<X> for B1 {}

/// Every member is in the list `C`.
pub trait Listed<C> {}

impl<C> Listed<C> for HNil {}

impl<H, T: Listed<C>, C: Lookup<H, Hit: IsListed<H>>> Listed<C> for HCons<H, T> {}

/// Checks a step of a body that lists `C`: what it concealed, and what the scope `S` conceals now.
#[inline(always)]
pub fn admit<C, M, S: Rule>(_: PhantomData<S>, computation: M) -> M
where
    M: Explicit<Concealed: Listed<C>>,
    M::Effects: Sieve<S> + DifferenceWith<<M::Effects as Sieve<S>>::Kept>,
    Difference<M::Effects, <M::Effects as Sieve<S>>::Kept>: Listed<C>,
{
    computation
}
