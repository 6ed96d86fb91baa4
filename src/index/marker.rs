//! Effects without evidence. `category!` expands to these macros too.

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

            $crate::__forward_marker!();
        }

        #[diagnostic::do_not_recommend]
        impl<$($generics)*> $crate::__private::Marker for $name {}
    };
}

/// The `forward` method of an effect without evidence. The feature is tested here, in this crate.
#[doc(hidden)]
#[macro_export]
#[cfg(feature = "continuations")]
macro_rules! __forward_marker {
    () => {
        #[inline]
        fn forward(
            _: $crate::__private::Relay<'_, $crate::set::One<Self>>,
            body: &mut dyn ::core::ops::FnMut($crate::__private::Env<'_, $crate::set::One<Self>>),
        ) {
            body($crate::__private::Env::one(()));
        }
    };
}

/// Without continuations there is no `forward` method.
#[doc(hidden)]
#[macro_export]
#[cfg(not(feature = "continuations"))]
macro_rules! __forward_marker {
    () => {};
}

/// The category of an effect that has none.
pub enum Uncategorised {}

#[diagnostic::do_not_recommend]
impl Member for Uncategorised {
    type Key = kind::UncategorisedKey;
}

crate::__marker!([] Uncategorised, Uncategorised, crate::index::exposure::Unconcealable, crate::index::membership::Strict);
