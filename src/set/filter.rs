//! Intersection, difference and removal: each keeps the part of a set that another selects.

use super::lookup::Lookup;
use super::member::Overlap;
use super::{HCons, HNil, One};
use typenum::{B0, B1};

/// The members of both sets. `State<L>` and `Get<L>` meet in `Get<L>`.
pub type Intersection<A, B> = <A as IntersectionWith<B>>::Out;

/// The members of `A` that `B` lacks. `State<L>` without `Get<L>` is `Put<L>`.
pub type Difference<A, B> = <A as DifferenceWith<B>>::Out;

/// The set `A` without the member `X`.
pub type Remove<A, X> = Difference<A, One<X>>;

/// The operator behind [`Intersection`].
pub trait IntersectionWith<B> {
    /// The intersection.
    type Out;
}

/// `∅ ∩ B = ∅`
impl<B> IntersectionWith<B> for HNil {
    type Out = HNil;
}

/// `(H : T) ∩ B = (H ∩ B) : (T ∩ B)`
impl<H, T: IntersectionWith<B>, B> IntersectionWith<B> for HCons<H, T>
where
    B: Lookup<H>,
    B::Hit: Select<H, B::Found>,
{
    type Out = <B::Hit as Select<H, B::Found>>::Meet<T::Out>;
}

/// The operator behind [`Difference`].
pub trait DifferenceWith<B> {
    /// The difference.
    type Out;
}

/// `∅ \ B = ∅`
impl<B> DifferenceWith<B> for HNil {
    type Out = HNil;
}

/// `(H : T) \ B = (H \ B) : (T \ B)`
impl<H, T: DifferenceWith<B>, B> DifferenceWith<B> for HCons<H, T>
where
    B: Lookup<H>,
    B::Hit: Select<H, B::Found>,
{
    type Out = <B::Hit as Select<H, B::Found>>::Minus<T::Out>;
}

/// Sets `X` against the result of looking it up, where `Self` says whether that was a hit.
pub trait Select<X, Found> {
    /// As [`Overlap::Meet`].
    type Meet<Tail>;
    /// As [`Overlap::Minus`].
    type Minus<Tail>;
}

impl<X, Found> Select<X, Found> for B0 {
    type Meet<Tail> = Tail;
    type Minus<Tail> = HCons<X, Tail>;
}

impl<X: Overlap<Found>, Found> Select<X, Found> for B1 {
    type Meet<Tail> = X::Meet<Tail>;
    type Minus<Tail> = X::Minus<Tail>;
}
