//! The warning for a handler that can never fire, because the only effects that could match arrive through a variable.

use crate::computation::base::{Composed, Computation, Framed};
use crate::computation::frame::Handler;
use crate::computation::probe::{Probe, Unmatched};
use crate::index::effect::EffectSet;
use crate::index::kind;
use crate::set::key::Compare;
use crate::set::{HCons, HNil, Lookup, Member};
use core::marker::PhantomData;
use core::ops::{BitAnd, BitOr, Deref, Not};
use typenum::{And, B0, B1, Equal, Greater, Less, Or};

/// What a set has, from the view of a handler of `G`.
pub trait SeenBy<G> {
    /// `B1` if it has an effect that the handler serves.
    type Handled;
    /// `B1` if it has an effect variable.
    type Open;
}

impl<G> SeenBy<G> for HNil {
    type Handled = B0;
    type Open = B0;
}

impl<
    G: Lookup<H, Hit: BitOr<T::Handled>>,
    H: Member<Key: Compare<kind::UncategorisedKey, Order: IsVariable<Bit: BitOr<T::Open>>>>,
    T: SeenBy<G>,
> SeenBy<G> for HCons<H, T>
{
    type Handled = Or<G::Hit, T::Handled>;
    type Open = Or<<<H::Key as Compare<kind::UncategorisedKey>>::Order as IsVariable>::Bit, T::Open>;
}

/// Whether a member that has this order against the last known kind is a variable.
pub trait IsVariable {
    /// The answer.
    type Bit;
}

impl IsVariable for Less {
    type Bit = B0;
}

impl IsVariable for Equal {
    type Bit = B0;
}

impl IsVariable for Greater {
    type Bit = B1;
}

/// Whether the effects `Self` pass a handler of `G` by.
pub trait Passes<G> {
    /// The answer.
    type Bit;
}

impl<G, E: SeenBy<G, Handled: Not<Output: BitAnd<<E as SeenBy<G>>::Open>>>> Passes<G> for E {
    type Bit = And<<E::Handled as Not>::Output, E::Open>;
}

/// Whether a handler is passed by.
pub struct IsPassed<Bit>(pub(crate) PhantomData<Bit>);

impl<M: Computation<Effects: Passes<F::Handles>>, F: Handler, E: EffectSet, A> Probe<Composed<Framed<M, F>, E, A>> {
    /// The question about the outermost handler.
    #[inline(always)]
    pub fn handler(&self) -> IsPassed<<M::Effects as Passes<F::Handles>>::Bit> {
        IsPassed(PhantomData)
    }
}

impl<T> Unmatched<T> {
    /// Anything else has no handler to ask about.
    #[inline(always)]
    pub fn handler(&self) -> IsPassed<B0> {
        IsPassed(PhantomData)
    }
}

impl IsPassed<B0> {
    /// Says nothing.
    #[inline(always)]
    pub fn can_fire(&self) {}
}

impl<Bit> Deref for IsPassed<Bit> {
    type Target = Passed;

    #[inline(always)]
    fn deref(&self) -> &Passed {
        &Passed
    }
}

/// Where method lookup goes on to, if the bit is not `B0`.
pub struct Passed;

impl Passed {
    /// Warns.
    #[deprecated = "this handler can never fire: an effect that arrives through `..E` passes it. \
                    Name the effect in the parameter's index, as in `impl Eff<Effects![Raise<Failure>, ..E], A>`. \
                    Write a group with a name like `S3` as `..self::S3`"]
    #[inline(always)]
    pub fn can_fire(&self) {}
}
