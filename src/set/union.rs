//! Union, as the merge of two sorted lists.

use super::key::Compare;
use super::member::{Member, Order, Overlap};
use super::{HCons, HNil};
use typenum::{Equal, Greater, Less};

/// The members of either set. A read and a write of one variable join to `State`.
pub type Union<A, B> = <A as UnionWith<B>>::Out;

/// The operator behind [`Union`].
#[diagnostic::on_unimplemented(
    message = "cannot form the union of `{Self}` and `{B}`",
    note = "both must be sets; an effect variable needs `..E` in `#[effectful(..E)]`"
)]
pub trait UnionWith<B> {
    /// The union.
    type Out;
}

/// `∅ ∪ B = B`
impl<B> UnionWith<B> for HNil {
    type Out = B;
}

/// `A ∪ ∅ = A`
impl<H, T> UnionWith<HNil> for HCons<H, T> {
    type Out = Self;
}

/// The smaller head comes first.
impl<A, S, B, T> UnionWith<HCons<B, T>> for HCons<A, S>
where
    Self: Heads<HCons<B, T>, Order: Merge<Self, HCons<B, T>>>,
{
    type Out = Merged<Self, HCons<B, T>>;
}

type Merged<S, T> = <<S as Heads<T>>::Order as Merge<S, T>>::Out;

/// The order of two lists, the first of which has ended.
pub enum FirstEnded {}

/// The order of two lists, the second of which has ended.
pub enum SecondEnded {}

/// Compares the heads of two lists.
pub trait Heads<T> {
    /// How they sort, or which list has none.
    type Order;
}

impl<T> Heads<T> for HNil {
    type Order = FirstEnded;
}

impl<A, S> Heads<HNil> for HCons<A, S> {
    type Order = SecondEnded;
}

impl<A: Member<Key: Compare<B::Key>>, S, B: Member, T> Heads<HCons<B, T>> for HCons<A, S> {
    type Order = Order<A, B>;
}

/// Merges `S` with `T`, where `Self` is the order of their heads.
///
/// Each impl makes the next comparison itself: a detour through [`UnionWith`] would double the depth.
pub trait Merge<S, T> {
    /// The merged list.
    type Out;
}

impl<T> Merge<HNil, T> for FirstEnded {
    type Out = T;
}

impl<S> Merge<S, HNil> for SecondEnded {
    type Out = S;
}

impl<A, S: Heads<T, Order: Merge<S, T>>, T> Merge<HCons<A, S>, T> for Less {
    type Out = HCons<A, Merged<S, T>>;
}

impl<S: Heads<T, Order: Merge<S, T>>, B, T> Merge<S, HCons<B, T>> for Greater {
    type Out = HCons<B, Merged<S, T>>;
}

impl<A: Overlap<B>, S: Heads<T, Order: Merge<S, T>>, B, T> Merge<HCons<A, S>, HCons<B, T>> for Equal {
    type Out = HCons<A::Join, Merged<S, T>>;
}
