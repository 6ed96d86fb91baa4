//! Types that can tell two uses of one generic effect apart.

use super::key::{Compare, Pair};
use graded_macros::key_of;
use typenum::Equal;

/// A type with a sort key. Under a bound `T: Keyed`, a generic effect or label is a different member at each type.
///
/// Derive it. Lifetimes and const parameters are not part of the key, so a set cannot hold two types that differ only
/// in those.
///
/// ```
/// use graded::{Keyed, prelude::*};
///
/// #[derive(Keyed, Clone)]
/// struct Metres(u32);
///
/// label!(Usual<T: Keyed>: T);
///
/// let both = ask(Usual::<Metres>).bind(|length| asks(Usual::<u8>, move |count| length.0 * u32::from(*count)));
/// assert_eq!(both.provide(Usual, Metres(4)).provide(Usual, 2_u8).run(), 8);
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` has no key",
    note = "add `#[derive(Keyed)]` to it, or wrap it in a type that has"
)]
pub trait Keyed {
    /// Its place in the sort order.
    #[doc(hidden)]
    type Key: Compare<Self::Key, Order = Equal> + 'static;
}

/// An import of the trait brings this along, which tells a macro that the bound is not some other `Keyed`.
#[doc(hidden)]
#[expect(non_upper_case_globals, reason = "it must have the trait's name")]
pub const Keyed: bool = true;

/// What a macro finds if the bound is another trait.
pub mod not_keyed {
    /// `false`.
    pub const IS_KEYED: bool = false;
}

/// The key of `T` if `IS_KEYED`, and otherwise the empty one.
pub type KeyIf<const IS_KEYED: bool, T> = <T as MaybeKeyed<IS_KEYED>>::Key;

/// The operator behind [`KeyIf`].
pub trait MaybeKeyed<const IS_KEYED: bool> {
    /// The key.
    type Key: 'static;
}

impl<T: Keyed + ?Sized> MaybeKeyed<true> for T {
    type Key = T::Key;
}

impl<T: ?Sized> MaybeKeyed<false> for T {
    type Key = ();
}

macro_rules! keyed {
    (@arguments) => { () };
    (@arguments $first:ident $($rest:ident)*) => { Pair<$first::Key, keyed!(@arguments $($rest)*)> };
    ($($name:ident)*) => { keyed!($($name<> = $name;)*); };
    ($($name:ident<$($parameter:ident $(: ?$unsized:ident)?),*> = $ty:ty;)*) => {$(
        #[diagnostic::do_not_recommend]
        impl<$($parameter: Keyed $(+ ?$unsized)?),*> Keyed for $ty {
            type Key = Pair<key_of!($name), keyed!(@arguments $($parameter)*)>;
        }
    )*};
}

keyed!(u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize f32 f64 bool char str);

keyed! {
    Reference<T: ?Sized> = &T;
    Slice<T> = [T];
    Option<T> = Option<T>;
    Tuple0<> = ();
    Tuple1<A> = (A,);
    Tuple2<A, B> = (A, B);
    Tuple3<A, B, C> = (A, B, C);
    Tuple4<A, B, C, D> = (A, B, C, D);
    Tuple5<A, B, C, D, E> = (A, B, C, D, E);
    Tuple6<A, B, C, D, E, F> = (A, B, C, D, E, F);
    Tuple7<A, B, C, D, E, F, G> = (A, B, C, D, E, F, G);
    Tuple8<A, B, C, D, E, F, G, H> = (A, B, C, D, E, F, G, H);
}

#[cfg(feature = "alloc")]
keyed! {
    String<> = alloc::string::String;
    Vec<T> = alloc::vec::Vec<T>;
}
