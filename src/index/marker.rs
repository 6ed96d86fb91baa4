//! Effects without evidence. `category!` expands to this macro too.

use super::kind;
use crate::set::Member;

/// Implements `Effect` and `Marker` for an effect without evidence.
#[doc(hidden)]
#[macro_export]
macro_rules! __marker {
    ([$($generics:tt)*] $name:ty, $category:ty, $exposure:ty) => {
        $crate::__marker!([$($generics)*] $name, $category, $exposure, $crate::__private::Like<$category>);
    };
    ([$($generics:tt)*] $name:ty, $category:ty, $exposure:ty, $fallback:ty) => {
        #[diagnostic::do_not_recommend]
        impl<$($generics)*> $crate::Effect for $name {
            type Evidence<'h> = () where Self: 'h;
            type Category = $category;
            type Fallback = $fallback;
            type Exposure = $exposure;

            #[inline]
            fn conjure<'h>() -> Self::Evidence<'h> where Self: 'h {}

            #[inline]
            fn shorten<'s, 'h: 's>((): Self::Evidence<'h>) -> Self::Evidence<'s> where Self: 'h {}
        }

        #[diagnostic::do_not_recommend]
        impl<$($generics)*> $crate::__private::Marker for $name {}

        #[diagnostic::do_not_recommend]
        impl<$($generics)*> $crate::__private::InheritedEffect for $name where Self: 'static {
            type Way = $crate::__private::Conjured;
        }
    };
}

/// The category of an effect that has none.
pub enum Uncategorised {}

#[diagnostic::do_not_recommend]
impl Member for Uncategorised {
    type Key = kind::UncategorisedKey;
}

crate::__marker!([] Uncategorised, Uncategorised, crate::index::exposure::Unconcealable, crate::index::membership::Strict);
