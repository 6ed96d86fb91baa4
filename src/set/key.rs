//! Sort keys: strings of typenum hex digits, compared left to right.
//!
//! Rustc repeats these comparisons in every function, so their cost decides build time. A table makes
//! each digit one step, where `typenum::Cmp` takes one per bit. The comparison stops at the first
//! difference, which lets a set hold `Raise<L>` beside `State<Count>` while `L` is a type parameter.

use core::marker::PhantomData;
use typenum::{Equal, Greater, Less, U0, U1, U2, U3, U4, U5, U6, U7, U8, U9, U10, U11, U12, U13, U14, U15};

/// The key that starts with the digit `N`. A key ends in `()`.
pub struct Digit<N, Rest>(PhantomData<(N, Rest)>);

/// Orders two keys.
#[diagnostic::on_unimplemented(
    message = "these effects cannot be ordered, because one of their labels is a type parameter",
    note = "a label that is a type parameter must be the only one of its kind (state, reader, writer, raise) in its set"
)]
pub trait Compare<Other> {
    /// [`Less`], [`Equal`] or [`Greater`].
    type Order;
}

impl Compare<()> for () {
    type Order = Equal;
}

#[diagnostic::do_not_recommend]
impl<N, A: Compare<B>, B> Compare<Digit<N, B>> for Digit<N, A> {
    type Order = A::Order;
}

macro_rules! ascending {
    () => {};
    ($least:ident $($larger:ident)*) => {
        $(
            #[diagnostic::do_not_recommend]
            impl<A, B> Compare<Digit<$larger, B>> for Digit<$least, A> {
                type Order = Less;
            }

            #[diagnostic::do_not_recommend]
            impl<A, B> Compare<Digit<$least, B>> for Digit<$larger, A> {
                type Order = Greater;
            }
        )*
        ascending!($($larger)*);
    };
}

ascending!(U0 U1 U2 U3 U4 U5 U6 U7 U8 U9 U10 U11 U12 U13 U14 U15);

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
