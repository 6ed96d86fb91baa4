//! Search by key.

use super::key::Compare;
use super::member::{Member, Order};
use super::{HCons, HNil};
use typenum::{B0, B1, Equal, Greater, Less};

/// What a [`Lookup`] finds when no member has the key.
pub enum Absent {}

/// Finds the member that has the key of `X`: `State<L>` for `Get<L>`, for instance.
///
/// The search itself never fails, so the bound that judges its result chooses the error message.
pub trait Lookup<X> {
    /// `B1` if there is such a member, `B0` if not.
    type Hit;
    /// The member, or [`Absent`].
    type Found;
    /// The position of the member, as frunk's `Here` and `There`.
    #[doc(hidden)]
    type Path;
}

impl<X> Lookup<X> for HNil {
    type Hit = B0;
    type Found = Absent;
    type Path = Absent;
}

impl<X, H, T> Lookup<X> for HCons<H, T>
where
    X: Member<Key: Compare<H::Key>>,
    H: Member,
    Order<X, H>: Scan<X, H, T>,
{
    type Hit = <Order<X, H> as Scan<X, H, T>>::Hit;
    type Found = <Order<X, H> as Scan<X, H, T>>::Found;
    type Path = <Order<X, H> as Scan<X, H, T>>::Path;
}

/// Searches `H : T` for `X`, where `Self` is the order of `X` and `H`.
pub trait Scan<X, H, T> {
    /// As [`Lookup::Hit`].
    type Hit;
    /// As [`Lookup::Found`].
    type Found;
    /// As [`Lookup::Path`].
    type Path;
}

impl<X, H, T> Scan<X, H, T> for Equal {
    type Hit = B1;
    type Found = H;
    type Path = frunk_core::indices::Here;
}

impl<X, H, T> Scan<X, H, T> for Less {
    type Hit = B0;
    type Found = Absent;
    type Path = Absent;
}

impl<X, H> Scan<X, H, HNil> for Greater {
    type Hit = B0;
    type Found = Absent;
    type Path = Absent;
}

impl<X, H, N, T> Scan<X, H, HCons<N, T>> for Greater
where
    X: Member<Key: Compare<N::Key>>,
    N: Member,
    Order<X, N>: Scan<X, N, T>,
{
    type Hit = <Order<X, N> as Scan<X, N, T>>::Hit;
    type Found = <Order<X, N> as Scan<X, N, T>>::Found;
    type Path = frunk_core::indices::There<<Order<X, N> as Scan<X, N, T>>::Path>;
}
