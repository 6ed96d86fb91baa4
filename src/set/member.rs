//! What a set needs to know about its members.

use super::HCons;
use super::key::Compare;

/// Gives a trait the error for a type that stands where an effect should.
macro_rules! expects_an_effect {
    ($item:item) => {
        #[diagnostic::on_unimplemented(
            message = "`{Self}` is not an effect",
            label = "expected an effect",
            note = "a label needs a verb: `State<..>`, `Get<..>`, `Put<..>`, `Ask<..>`, `Tell<..>` or `Raise<..>`",
            note = "a set of effects is spliced with two dots, as in `..Group`, and nothing else is"
        )]
        $item
    };
}
pub(crate) use expects_an_effect;

expects_an_effect! {
    /// A type that can be in a set. The macros that declare labels and effects implement it.
    pub trait Member {
        /// Its place in the sort order.
        #[doc(hidden)]
        type Key: 'static;
    }
}

/// The key of `X`, at run time. It has no lifetimes, even if `X` has.
#[cfg(feature = "async")]
#[inline(always)]
pub(crate) fn key_id<X: Member>() -> core::any::TypeId {
    core::any::TypeId::of::<X::Key>()
}

/// How `A` sorts against `B`.
pub type Order<A, B> = <<A as Member>::Key as Compare<<B as Member>::Key>>::Order;

/// Combines two members that have the same key.
///
/// Unrelated types have no impl, so a clash of keys is an error and never a merge.
#[diagnostic::on_unimplemented(
    message = "`{Self}` and `{Other}` use one name at two types",
    label = "both are in this set",
    note = "to hold a generic label or effect at several types, bound its parameter by `Keyed`; or handle one of these first"
)]
pub trait Overlap<Other> {
    /// The least member that covers both.
    type Join;
    /// What both have in common, if anything, in front of `Tail`.
    type Meet<Tail>;
    /// What `Self` has beyond `Other`, if anything, in front of `Tail`.
    type Minus<Tail>;
    /// `B1` if they have anything in common.
    type Shared;
}

#[diagnostic::do_not_recommend]
impl<X> Overlap<X> for X {
    type Join = X;
    type Meet<Tail> = HCons<X, Tail>;
    type Minus<Tail> = Tail;
    type Shared = typenum::B1;
}

/// Writes rows of the [`Overlap`] table: `left, right => join, [meet], [minus], shared;`.
macro_rules! overlaps {
    ($(<$($param:ident)?> $left:ty, $right:ty => $join:ty, [$($meet:ty)?], [$($minus:ty)?], $shared:ident;)*) => {$(
        #[diagnostic::do_not_recommend]
        impl<$($param)?> $crate::set::member::Overlap<$right> for $left {
            type Join = $join;
            type Meet<Tail> = $crate::set::member::overlaps!(@cons Tail $($meet)?);
            type Minus<Tail> = $crate::set::member::overlaps!(@cons Tail $($minus)?);
            type Shared = typenum::$shared;
        }
    )*};
    (@cons $tail:ident) => { $tail };
    (@cons $tail:ident $head:ty) => { $crate::set::HCons<$head, $tail> };
}
pub(crate) use overlaps;
