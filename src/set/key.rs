//! Sort keys: strings of hex digits, compared left to right.
//!
//! The cost of these comparisons decides build time. Each digit is a type constructor, so rustc finds its
//! row of the table at once and has one node to visit, where a typenum number has one for each bit. The
//! comparison stops at the first difference, which lets a set hold `Raise<L>` beside `State<Count>` while
//! `L` is a type parameter.

use typenum::Equal;

/// Orders two keys.
#[diagnostic::on_unimplemented(
    message = "these effects cannot be ordered, because one of their labels is a type parameter",
    note = "a label that is a type parameter must be the only one of its kind (state, reader, writer, raise) in its set"
)]
pub trait Compare<Other> {
    /// Typenum's `Less`, `Equal` or `Greater`.
    type Order;
}

impl Compare<()> for () {
    type Order = Equal;
}

/// Declares the symbols that may stand at one place in a key, in ascending order, with their table.
macro_rules! ascending {
    () => {};
    ($(#[$doc:meta])* $least:ident $($(#[$later:meta])* $larger:ident)*) => {
        $(#[$doc])*
        pub struct $least<Rest = ()>(core::marker::PhantomData<Rest>);

        #[diagnostic::do_not_recommend]
        impl<A: $crate::set::key::Compare<B>, B> $crate::set::key::Compare<$least<B>> for $least<A> {
            type Order = A::Order;
        }

        $(
            #[diagnostic::do_not_recommend]
            impl<A, B> $crate::set::key::Compare<$larger<B>> for $least<A> {
                type Order = typenum::Less;
            }

            #[diagnostic::do_not_recommend]
            impl<A, B> $crate::set::key::Compare<$least<B>> for $larger<A> {
                type Order = typenum::Greater;
            }
        )*
        $crate::set::key::ascending!($($(#[$later])* $larger)*);
    };
}
pub(crate) use ascending;

/// The hex digits. A key ends in `()`.
#[allow(missing_docs, reason = "each is its name")]
pub mod digit {
    ascending!(D0 D1 D2 D3 D4 D5 D6 D7 D8 D9 D10 D11 D12 D13 D14 D15);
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
