//! Sort keys: binary trees of typenum digits, compared left to right.
//!
//! A tree keeps the depth of a comparison logarithmic in the key's width. The right half is compared
//! only on a tie, so keys that differ early never touch the rest. That is what lets a set hold
//! `Raise<L>` beside `State<Count>` while `L` is still a type parameter.

use core::marker::PhantomData;
use typenum::{Cmp, Equal, Greater, Less};

/// A leaf of a key.
pub struct Digit<N>(PhantomData<N>);

/// Orders two keys of the same shape.
#[diagnostic::on_unimplemented(
    message = "these effects cannot be ordered, because one of their labels is a type parameter",
    note = "a label that is a type parameter must be the only one of its kind (state, reader, writer, raise) in its set"
)]
pub trait Compare<Other> {
    /// [`Less`], [`Equal`] or [`Greater`].
    type Order;
}

impl<A: Cmp<B>, B> Compare<Digit<B>> for Digit<A> {
    type Order = typenum::Compare<A, B>;
}

impl<A0, A1, B0, B1> Compare<(B0, B1)> for (A0, A1)
where
    A0: Compare<B0, Order: TieBreak<A1, B1>>,
{
    type Order = <A0::Order as TieBreak<A1, B1>>::Order;
}

/// Keeps a decided order, and settles a tie by comparing `A` with `B`.
pub trait TieBreak<A, B> {
    /// The final order.
    type Order;
}

impl<A, B> TieBreak<A, B> for Less {
    type Order = Less;
}

impl<A, B> TieBreak<A, B> for Greater {
    type Order = Greater;
}

impl<A: Compare<B>, B> TieBreak<A, B> for Equal {
    type Order = A::Order;
}

/// Picks a type by a type-level bit.
pub trait Choose {
    /// `Yes` for `B1`, `No` for `B0`.
    type If<Yes, No>;
}

impl Choose for typenum::B1 {
    type If<Yes, No> = Yes;
}

impl Choose for typenum::B0 {
    type If<Yes, No> = No;
}
