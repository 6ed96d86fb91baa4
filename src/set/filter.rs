//! Intersection, difference and removal: each keeps the part of a set that another selects.

use super::member::Overlap;
use super::union::{FirstEnded, Heads, SecondEnded};
use super::{HCons, HNil, One};
use typenum::{Equal, Greater, Less};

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

impl<A: Heads<B, Order: Filter<A, B>>, B> IntersectionWith<B> for A {
    type Out = Meet<A, B>;
}

/// The operator behind [`Difference`].
pub trait DifferenceWith<B> {
    /// The difference.
    type Out;
}

impl<A: Heads<B, Order: Filter<A, B>>, B> DifferenceWith<B> for A {
    type Out = Minus<A, B>;
}

type Meet<S, T> = <<S as Heads<T>>::Order as Filter<S, T>>::Meet;
type Minus<S, T> = <<S as Heads<T>>::Order as Filter<S, T>>::Minus;

/// Divides `S` into what `T` has and what it lacks, where `Self` is the order of their heads.
pub trait Filter<S, T> {
    /// `S ∩ T`
    type Meet;
    /// `S \ T`
    type Minus;
}

impl<T> Filter<HNil, T> for FirstEnded {
    type Meet = HNil;
    type Minus = HNil;
}

impl<S> Filter<S, HNil> for SecondEnded {
    type Meet = HNil;
    type Minus = S;
}

impl<A, S: Heads<T, Order: Filter<S, T>>, T> Filter<HCons<A, S>, T> for Less {
    type Meet = Meet<S, T>;
    type Minus = HCons<A, Minus<S, T>>;
}

impl<S: Heads<T, Order: Filter<S, T>>, B, T> Filter<S, HCons<B, T>> for Greater {
    type Meet = Meet<S, T>;
    type Minus = Minus<S, T>;
}

impl<A: Overlap<B>, S: Heads<T, Order: Filter<S, T>>, B, T> Filter<HCons<A, S>, HCons<B, T>> for Equal {
    type Meet = A::Meet<Meet<S, T>>;
    type Minus = A::Minus<Minus<S, T>>;
}
