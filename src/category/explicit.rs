//! Computations that state their concealed effects: Hemlock's `~{..}->` arrows.

use crate::computation::base::{Bound, Composed, Computation, Eff, Framed, Mapped};
use crate::computation::body::{Block, Disclosed};
use crate::computation::frame::Widen;
use crate::computation::pure::Pure;
use crate::effects::operation::{Action, Append, Assign, Change, Fetch, Look, Operation, Throw, Unwrap};
use crate::effects::raise::Catch;
use crate::effects::reader::{Local, Provided};
use crate::effects::state::{Borrowed, Owned};
use crate::effects::storage::Stored;
use crate::index::effect::EffectSet;
use crate::index::exposure::AllConcealable;
use crate::index::label::Label;
use crate::index::removal::{Retain, Rule};
use crate::monad::{Either, Then};
use crate::poly::protect::{Hide, Reveal};
use crate::poly::regroup::{AsVariable, Enter, Peel};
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
#[must_use = "a computation does nothing until you `.perform()` or `.run()` it"]
pub trait Explicit: Computation {
    /// The effects that it may have beside its index.
    type Concealed;
}

/// An [`Explicit`] computation with index `E`, concealed effects `C` and output `A`.
pub trait ExplicitEff<E, C, A>: Eff<E, A> + Explicit<Concealed = C> {}

impl<M: Explicit> ExplicitEff<M::Effects, M::Concealed, M::Output> for M {}

/// A frame that neither allocates nor halts.
pub trait Transparent {}

/// The parts of a [`Composed`] computation, when all of them are explicit.
pub trait ExplicitParts {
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
impl<P: ExplicitParts, E: EffectSet, A> Explicit for Composed<P, E, A> {
    type Concealed = P::Concealed;
}

impl<M: Explicit<Concealed: UnionWith<N::Concealed>>, N: Explicit, K: Then<M::Output, Next = N>> ExplicitParts
    for Bound<M, K>
{
    type Concealed = Union<M::Concealed, N::Concealed>;
}

impl<L: Explicit<Concealed: UnionWith<R::Concealed>>, R: Explicit> ExplicitParts for Either<L, R> {
    type Concealed = Union<L::Concealed, R::Concealed>;
}

impl<M: Explicit, F> ExplicitParts for Mapped<M, F> {
    type Concealed = M::Concealed;
}

impl<M: Explicit, F: Transparent> ExplicitParts for Framed<M, F> {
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
pub trait AllListed<C> {}

impl<C> AllListed<C> for HNil {}

impl<H, T: AllListed<C>, C: Lookup<H, Hit: IsListed<H>>> AllListed<C> for HCons<H, T> {}

/// Checks a step of a body that lists `C`: what it concealed, and what the scope `S` conceals now.
#[inline(always)]
pub fn admit<C, M, S: Rule>(_: PhantomData<S>, computation: M) -> M
where
    M: Explicit<Concealed: AllListed<C>>,
    M::Effects: Retain<S> + DifferenceWith<<M::Effects as Retain<S>>::Kept>,
    Difference<M::Effects, <M::Effects as Retain<S>>::Kept>: AllListed<C>,
{
    computation
}

#[diagnostic::do_not_recommend]
impl<X: Stored, O: Action<X::Value> + NonAllocating<X::Value>> Explicit for Operation<X, O> {
    type Concealed = HNil;
}

/// An access that allocates nothing itself. Cloning and appending qualify for `Copy` types only.
pub trait NonAllocating<T> {}

impl<T: Copy> NonAllocating<T> for Fetch {}

impl<T, F> NonAllocating<T> for Look<F> {}

impl<T, F> NonAllocating<T> for Change<F> {}

impl<T> NonAllocating<T> for Assign<T> {}

impl<T: Copy> NonAllocating<T> for Append<T> {}

impl<T> NonAllocating<T> for Throw<T> {}

macro_rules! transparent {
    ($([$($generics:tt)*] $frame:ty,)*) => {$(impl<$($generics)*> Transparent for $frame {})*};
}

transparent! {
    [E] Widen<E>,
    [L: Label] Catch<L>,
    [L: Label] Provided<L>,
    [L: Label, F] Local<L, F>,
    [X: Stored] Owned<X>,
    [L: Label] Borrowed<'_, L>,
    [X, Key] Hide<X, Key>,
    [X, Key] Reveal<X, Key>,
    [N] AsVariable<N>,
    [C, N] Peel<C, N>,
    [R] Enter<R>,
}

impl<A, T> NonAllocating<T> for Unwrap<A, T> {}
