//! Whether an async body's list allows a step.
//!
//! An async step takes no evidence from its body, so this check gives nothing back and need not sort either list. The
//! macros write every list in the order of its text, so one pass along the body's list usually finds all of a callee's. A
//! sorted set is in another order, so each member of a small one gets a pass of its own. If a pass fails, the full check decides,
//! which knows the categories and has the error messages. That check is the parameter `Full`.

use super::diagnostics::Verdict;
use super::effect::{Effect, ListEntry};
use super::list::LongList;
use super::membership::{CoveredBy, Like, Strict};
use crate::set::key::Compare;
use crate::set::{HCons, HNil, Member, One};
use typenum::{B0, B1, Equal, Greater, Less};

/// A check that is made only if a search has failed.
pub trait Succeeds {}

/// Puts the effects of the list `Self` in front of `Tail`, in the order that they were written.
pub trait Flat<Tail> {
    /// All those effects. Some may be there twice.
    type Out;
}

impl<Tail> Flat<Tail> for HNil {
    type Out = Tail;
}

impl<H, T: Flat<Tail>, Tail> Flat<Tail> for HCons<H, T> {
    type Out = HCons<H, T::Out>;
}

impl<L: Flat<R::Out>, R: Flat<Tail>, Tail> Flat<Tail> for LongList<L, R> {
    type Out = L::Out;
}

/// Says whether the flat list `Self` is worth a pass. `Room` has one level for each four members that it may have.
///
/// The full check starts at the depth where a pass has failed. After a long list, that would pass rustc's limit.
pub trait Searchable<Room, Whole> {
    /// `Whole`, or else the empty list, in which every pass fails at once.
    type Searched;
}

/// Room for 47 members.
pub type MostSearched = (((((((((((HNil,),),),),),),),),),),);

type Four<A, B, C, D, T> = HCons<A, HCons<B, HCons<C, HCons<D, T>>>>;

impl<A, B, C, D, T: Searchable<Room, Whole>, Room, Whole> Searchable<(Room,), Whole> for Four<A, B, C, D, T> {
    type Searched = T::Searched;
}

impl<A, B, C, D, T, Whole> Searchable<HNil, Whole> for Four<A, B, C, D, T> {
    type Searched = HNil;
}

macro_rules! short {
    ($([$($member:ident)*] $list:ty;)*) => {$(
        impl<$($member,)* Room, Whole> Searchable<Room, Whole> for $list {
            type Searched = Whole;
        }
    )*};
}

short! {
    [] HNil;
    [A] HCons<A, HNil>;
    [A B] HCons<A, HCons<B, HNil>>;
    [A B C] HCons<A, HCons<B, HCons<C, HNil>>>;
}

/// The flat list `D` has each effect of the list `Self`, or else `Full` succeeds.
pub trait AllIn<D, Full> {}

impl<D, Full> AllIn<D, Full> for HNil {}

impl<H, D: Covers<Self, Full>, Full> AllIn<D, Full> for HCons<H, HNil> {}

impl<H, N, D: Covers<One<H>, Full> + Covers<One<N>, Full>, Full> AllIn<D, Full> for HCons<H, One<N>> {}

/// For a larger set, the full check is as quick.
impl<H, N, M, T, D, Full: Succeeds> AllIn<D, Full> for HCons<H, HCons<N, HCons<M, T>>> {}

impl<L, R, D: Covers<<Self as Flat<HNil>>::Out, Full>, Full> AllIn<D, Full> for LongList<L, R> where Self: Flat<HNil> {}

macro_rules! tuples {
    () => {
        impl<Tail> Flat<Tail> for () {
            type Out = Tail;
        }

        impl<Declared, Full> AllIn<Declared, Full> for () {}
    };
    ($first:ident $($rest:ident)*) => {
        impl<$first: ListEntry, $($rest,)* Tail> Flat<Tail> for ($first, $($rest,)*)
        where
            ($($rest,)*): Flat<Tail>,
            $first::Set: Flat<<($($rest,)*) as Flat<Tail>>::Out>,
        {
            type Out = <$first::Set as Flat<<($($rest,)*) as Flat<Tail>>::Out>>::Out;
        }

        impl<$first, $($rest,)* Declared, Full> AllIn<Declared, Full> for ($first, $($rest,)*)
        where
            Self: Flat<HNil>,
            Declared: Covers<<Self as Flat<HNil>>::Out, Full>,
        {
        }

        tuples!($($rest)*);
    };
}

tuples!(A B C D E F G H);

/// The flat list `Self` covers the effects of the flat list `Wanted` in their order, or else `Full` succeeds.
pub trait Covers<Wanted, Full> {}

impl<D, Full> Covers<HNil, Full> for D {}

impl<X, Xs, Full: Succeeds> Covers<HCons<X, Xs>, Full> for HNil {}

impl<X: Member<Key: Compare<H::Key, Order: Tries<X, Xs, H, T, Full>>>, Xs, H: Member, T, Full>
    Covers<HCons<X, Xs>, Full> for HCons<H, T>
{
}

/// Goes on with a pass along `H` and `T` for `X` and `Xs`, where `Self` is the order of `X` and `H`.
///
/// Each impl makes the next comparison itself: a detour through [`Covers`] would double the depth.
pub trait Tries<X, Xs, H, T, Full> {}

impl<X: CoveredBy<H, Verdict: Verdict<Allowed: Or<Full>>>, H: Effect, T, Full> Tries<X, HNil, H, T, Full> for Equal {}

impl<X, Y, Ys, H, Full: Succeeds> Tries<X, HCons<Y, Ys>, H, HNil, Full> for Equal {}

impl<X, Y, Ys, H: Effect, N: Member, T, Full> Tries<X, HCons<Y, Ys>, H, HCons<N, T>, Full> for Equal
where
    X: CoveredBy<H, Verdict: Verdict<Allowed: Or<Full>>>,
    Y: Member<Key: Compare<N::Key, Order: Tries<Y, Ys, N, T, Full>>>,
{
}

macro_rules! goes_on {
    ($($order:ty)*) => {$(
        impl<X, Xs, H, Full: Succeeds> Tries<X, Xs, H, HNil, Full> for $order {}

        impl<X, Xs, H, N: Member, T, Full> Tries<X, Xs, H, HCons<N, T>, Full> for $order
        where
            X: Member<Key: Compare<N::Key, Order: Tries<X, Xs, N, T, Full>>>,
        {
        }
    )*};
}

goes_on!(Less Greater);

/// The bit `Self` is set, or else `Full` succeeds.
pub trait Or<Full> {}

impl<Full> Or<Full> for B1 {}

impl<Full: Succeeds> Or<Full> for B0 {}

/// The list `Self` has the effect `X` itself. The full check here is `()`, which never succeeds.
pub trait Spells<X> {}

impl<X, D: Flat<HNil, Out: Covers<HCons<X, HNil>, ()>>> Spells<X> for D {}

/// Each effect variable in the set `Self` is in the list `D`.
///
/// The full check also allows a variable that is only known to be at most `D`. A step has no frame that could bind such
/// a variable, so it must not have one. No macro writes such a step.
pub trait VariablesIn<D> {}

impl<D> VariablesIn<D> for HNil {}

impl<H: Effect<Fallback: NeedsNoBinding<H, D>>, T: VariablesIn<D>, D> VariablesIn<D> for HCons<H, T> {}

/// The effect `X`, whose fallback is `Self`, is no variable, or is one that `D` has.
pub trait NeedsNoBinding<X, D> {}

impl<X, D> NeedsNoBinding<X, D> for Strict {}

impl<X, D, C> NeedsNoBinding<X, D> for Like<C> {}
