//! Union and split on values. Each impl mirrors one of the type-level merge.

use crate::set::union::{FirstEnded, Heads, Merge, SecondEnded};
use crate::set::{HCons, HNil, UnionWith};
use typenum::{Equal, Greater, Less};

/// The fields `Self` can be merged with the fields `T`.
pub trait Joins<T>: UnionWith<T> {
    /// Merges them, preferring `self`.
    fn join(self, other: T) -> Self::Out;
}

impl<S: UnionWith<T> + Heads<T, Order: JoinStep<S, T, Out = <S as UnionWith<T>>::Out>>, T> Joins<T> for S {
    fn join(self, other: T) -> S::Out {
        S::Order::join(self, other)
    }
}

/// The union of `Self` and `T` can be split back into them.
pub trait Halves<T>: UnionWith<T> + Sized {
    /// Splits it.
    fn halve(union: Self::Out) -> (Self, T);
}

impl<S: UnionWith<T> + Heads<T, Order: SplitStep<S, T, Out = <S as UnionWith<T>>::Out>>, T> Halves<T> for S {
    fn halve(union: S::Out) -> (S, T) {
        S::Order::split(union)
    }
}

/// One step of a union, where `Self` is the order of the heads.
pub trait JoinStep<S, T>: Merge<S, T> {
    /// Merges the rest.
    fn join(left: S, right: T) -> Self::Out;
}

/// One step of a split, where `Self` is the order of the heads.
pub trait SplitStep<S, T>: Merge<S, T> {
    /// Splits the rest.
    fn split(union: Self::Out) -> (S, T);
}

impl<T> JoinStep<HNil, T> for FirstEnded {
    fn join(_: HNil, right: T) -> T {
        right
    }
}

impl<T> SplitStep<HNil, T> for FirstEnded {
    fn split(union: T) -> (HNil, T) {
        (HNil, union)
    }
}

impl<S> JoinStep<S, HNil> for SecondEnded {
    fn join(left: S, _: HNil) -> S {
        left
    }
}

impl<S> SplitStep<S, HNil> for SecondEnded {
    fn split(union: S) -> (S, HNil) {
        (union, HNil)
    }
}

impl<A, S: Heads<T, Order: JoinStep<S, T>>, T> JoinStep<HCons<A, S>, T> for Less {
    fn join(left: HCons<A, S>, right: T) -> Self::Out {
        HCons { head: left.head, tail: S::Order::join(left.tail, right) }
    }
}

impl<A, S: Heads<T, Order: SplitStep<S, T>>, T> SplitStep<HCons<A, S>, T> for Less {
    fn split(union: Self::Out) -> (HCons<A, S>, T) {
        let (tail, right) = S::Order::split(union.tail);
        (HCons { head: union.head, tail }, right)
    }
}

impl<S: Heads<T, Order: JoinStep<S, T>>, B, T> JoinStep<S, HCons<B, T>> for Greater {
    fn join(left: S, right: HCons<B, T>) -> Self::Out {
        HCons { head: right.head, tail: S::Order::join(left, right.tail) }
    }
}

impl<S: Heads<T, Order: SplitStep<S, T>>, B, T> SplitStep<S, HCons<B, T>> for Greater {
    fn split(union: Self::Out) -> (S, HCons<B, T>) {
        let (left, tail) = S::Order::split(union.tail);
        (left, HCons { head: union.head, tail })
    }
}

impl<A, S: Heads<T, Order: JoinStep<S, T>>, T> JoinStep<HCons<A, S>, HCons<A, T>> for Equal {
    fn join(left: HCons<A, S>, right: HCons<A, T>) -> Self::Out {
        HCons { head: left.head, tail: S::Order::join(left.tail, right.tail) }
    }
}

impl<A: Clone, S: Heads<T, Order: SplitStep<S, T>>, T> SplitStep<HCons<A, S>, HCons<A, T>> for Equal {
    fn split(union: Self::Out) -> (HCons<A, S>, HCons<A, T>) {
        let (left, right) = S::Order::split(union.tail);
        (HCons { head: union.head.clone(), tail: left }, HCons { head: union.head, tail: right })
    }
}
