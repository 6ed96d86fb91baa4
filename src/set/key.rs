//! Sort keys: strings of typenum numbers, compared left to right by its `Cmp`.
//!
//! Each number is behind a named type constructor, so an error shows no bits. The comparison stops at the first
//! difference, which lets a set hold `Raise<L>` beside `State<Count>` while `L` is a type parameter.
//!
//! These comparisons decide build time, and most of their digits are equal. So two digits with one name skip `Cmp`,
//! which takes an impl for each pair of names. One impl for all pairs takes 36% to 79% more instructions to check
//! a crate.

use typenum::{Equal, Greater, Less};

/// Orders two keys.
#[diagnostic::on_unimplemented(
    message = "these effects cannot be ordered, because one of their labels is a type parameter",
    note = "a label that is a type parameter must be the only one of its kind (state, reader, writer, raise) in its set",
    note = "so must a generic effect whose `Keyed` argument is a type parameter"
)]
pub trait Compare<Other> {
    /// Typenum's `Less`, `Equal` or `Greater`.
    type Order;
}

impl Compare<()> for () {
    type Order = Equal;
}

/// The order of two numbers that differ.
pub trait Differs {
    /// The same, as a constant. Rustc evaluates a constant once, and an associated type in every proof.
    const IS_LESS: bool;
}

impl Differs for Less {
    const IS_LESS: bool = true;
}

impl Differs for Greater {
    const IS_LESS: bool = false;
}

/// The order that [`Differs::IS_LESS`] stands for.
pub type KeptOrder<const IS_LESS: bool> = <() as Restores<IS_LESS>>::Order;

/// The operator behind [`KeptOrder`].
pub trait Restores<const IS_LESS: bool> {
    /// The order.
    type Order;
}

impl Restores<true> for () {
    type Order = Less;
}

impl Restores<false> for () {
    type Order = Greater;
}

/// Declares the symbols for one place in a key, each with its number.
macro_rules! digits {
    () => {};
    ($(#[$doc:meta])* $name:ident = $number:ident $($(#[$later:meta])* $other:ident = $other_number:ident)*) => {
        $(#[$doc])*
        pub struct $name<Rest = ()>(core::marker::PhantomData<Rest>);

        #[diagnostic::do_not_recommend]
        impl<A: $crate::set::key::Compare<B>, B> $crate::set::key::Compare<$name<B>> for $name<A> {
            type Order = A::Order;
        }

        $(
            $crate::set::key::digits!(@differ $name $number $other $other_number);
            $crate::set::key::digits!(@differ $other $other_number $name $number);
        )*
        $crate::set::key::digits!($($(#[$later])* $other = $other_number)*);
    };
    (@differ $left:ident $left_number:ident $right:ident $right_number:ident) => {
        #[diagnostic::do_not_recommend]
        impl<A, B> $crate::set::key::Compare<$right<B>> for $left<A> {
            type Order = $crate::set::key::KeptOrder<{ <typenum::Compare<typenum::$left_number, typenum::$right_number> as $crate::set::key::Differs>::IS_LESS }>;
        }
    };
}
pub(crate) use digits;

/// The hex digits. A key ends in `()`.
#[allow(missing_docs, reason = "each is its name")]
pub mod digit {
    digits! {
        D0 = U0 D1 = U1 D2 = U2 D3 = U3 D4 = U4 D5 = U5 D6 = U6 D7 = U7
        D8 = U8 D9 = U9 D10 = U10 D11 = U11 D12 = U12 D13 = U13 D14 = U14 D15 = U15
    }
}

/// The key `First`, and then `Second`. The key of a [`Keyed`](crate::Keyed) type is a list of these.
pub struct Pair<First, Second>(core::marker::PhantomData<(First, Second)>);

#[diagnostic::do_not_recommend]
impl<A: Compare<C, Order: ThenBy<B, D>>, B, C, D> Compare<Pair<C, D>> for Pair<A, B> {
    type Order = <A::Order as ThenBy<B, D>>::Order;
}

/// The order `Self`, or that of the keys `A` and `B` if it is `Equal`.
pub trait ThenBy<A, B> {
    /// That order.
    type Order;
}

impl<A, B> ThenBy<A, B> for Less {
    type Order = Less;
}

impl<A, B> ThenBy<A, B> for Greater {
    type Order = Greater;
}

impl<A: Compare<B>, B> ThenBy<A, B> for Equal {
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
