//! One handler for a tuple of effects.
//!
//! Alone, each effect would keep the handler in its own frame. Here those frames are only descriptions, in a tree of
//! [`MemberPair`]. The handler is in one store, from which each of them makes its evidence.

use super::cell::ValueCell;
use super::custom::{AllHandledBy, Custom, HandledBy, Holds, Release};
use super::futures::Futures;
use super::serving::{ServedBy, serve};
use crate::computation::frame::{Handler, leave_unchanged};
#[cfg(feature = "async")]
use crate::computation::link::Linker;
use crate::index::abort::Outcome;
use crate::index::combine::Combine;
use crate::index::effect::{Effect, EffectSet, Env};
use crate::index::removal::{Handling, Retain};
use crate::index::subset::Subset;
use crate::index::usage::Usage;
use crate::set::{One, Union};
use core::marker::PhantomData;

/// Some effects of one handler.
pub trait Members {
    /// The effects.
    type Served: EffectSet;
    /// What the handler's methods for them perform.
    type Performed: EffectSet;
    /// Where they need the handler to be: [`CellKeeper`], or its kin for shared effects.
    type Keeper;
    /// What they keep beside it.
    type State: Default;
}

/// The members `Self` can reach their handler in the store `S`.
pub trait Reach<S>: Members {
    /// How their operations take it.
    const USAGE: Usage;

    /// As [`Handler::serve`].
    fn reach<R>(
        store: &S,
        state: &Self::State,
        needs: Env<'_, Self::Performed>,
        body: impl FnOnce(Env<'_, Self::Served>) -> Outcome<R>,
    ) -> Outcome<R>;

    /// Adds them to the chain of async work, with their handler at `site`.
    #[cfg(feature = "async")]
    fn link<'h, K: Linker<'h>>(store: &'h S, state: &'h Self::State, needs: K::Chain, site: K::Site, linker: &mut K)
    where
        Self: 'h;
}

/// The keeper `Self` has a store for the handler `H` of the tuple `X`.
pub trait Keeps<X, H> {
    /// That store.
    type HandlerPlace: Holds<H>;
}

/// The keeper `Self` and the keeper `K` can have the same handler. That for shared effects is only beside itself.
pub trait Beside<K> {
    /// The keeper that serves both.
    type Keeper;
}

/// The members `L` and `R`.
pub struct MemberPair<L, R>(PhantomData<(L, R)>);

impl<L, R> Members for MemberPair<L, R>
where
    L: Members<Served: Combine<R::Served>, Performed: Combine<R::Performed>, Keeper: Beside<R::Keeper>>,
    R: Members,
{
    type Served = Union<L::Served, R::Served>;
    type Performed = Union<L::Performed, R::Performed>;
    type Keeper = <L::Keeper as Beside<R::Keeper>>::Keeper;
    type State = (L::State, R::State);
}

impl<S, L, R> Reach<S> for MemberPair<L, R>
where
    L: Reach<S, Served: Combine<R::Served>, Performed: Combine<R::Performed>, Keeper: Beside<R::Keeper>>,
    R: Reach<S>,
    Union<L::Served, R::Served>: Retain<Handling<L::Served>, Kept: Subset<R::Served>>,
{
    const USAGE: Usage = L::USAGE.and(R::USAGE);

    #[inline(always)]
    fn reach<T>(
        store: &S,
        state: &Self::State,
        needs: Env<'_, Self::Performed>,
        body: impl FnOnce(Env<'_, Self::Served>) -> Outcome<T>,
    ) -> Outcome<T> {
        let needs = <L::Performed as Combine<R::Performed>>::split(needs);
        L::reach(store, &state.0, needs.0, |left| {
            R::reach(store, &state.1, needs.1, |right| body(Retain::restore(&left.shorten(), right.narrow())))
        })
    }

    #[cfg(feature = "async")]
    fn link<'h, K: Linker<'h>>(store: &'h S, state: &'h Self::State, needs: K::Chain, site: K::Site, linker: &mut K)
    where
        Self: 'h,
    {
        L::link(store, &state.0, needs, site, linker);
        R::link(store, &state.1, needs, site, linker);
    }
}

/// The frame around a handler of the tuple `X`, whose members are `M`, in the store `S`.
pub struct Joint<X, M: Members, S> {
    state: M::State,
    store: S,
    tuple: PhantomData<fn() -> X>,
    /// It is `Send` only if the frames of its members would be.
    members: PhantomData<M>,
}

impl<X, M: Members, S: Holds<H>, H> Holds<H> for Joint<X, M, S> {
    #[inline(always)]
    fn hold(handler: H) -> Self {
        Self { state: M::State::default(), store: S::hold(handler), tuple: PhantomData, members: PhantomData }
    }
}

impl<X, M: Members, S: Release<H>, H> Release<H> for Joint<X, M, S> {
    #[inline(always)]
    fn release(self) -> H {
        drop(self.state);
        self.store.release()
    }
}

impl<X, M: Reach<S>, S> Handler for Joint<X, M, S> {
    type Handles = M::Served;
    type Needs = M::Performed;
    #[cfg(feature = "async")]
    const HAS_ASYNC_METHODS: bool = M::USAGE.waiting.is_some();

    #[inline(always)]
    fn serve<R>(
        &self,
        needs: Env<'_, M::Performed>,
        body: impl FnOnce(Env<'_, M::Served>) -> Outcome<R>,
    ) -> Outcome<R> {
        M::reach(&self.store, &self.state, needs, body)
    }

    /// The handler has one lock, as if its effects were one.
    #[cfg(feature = "async")]
    fn link<'h, K: Linker<'h>>(&'h self, needs: K::Chain, linker: &mut K) {
        let site = linker.site(core::any::type_name::<X>(), M::USAGE, needs);
        M::link(&self.store, &self.state, needs, site, linker);
    }
}

leave_unchanged!([X, M: Members, S] Joint<X, M, S>;);

/// The keeper for effects that are not shared.
pub enum CellKeeper {}

impl Beside<CellKeeper> for CellKeeper {
    type Keeper = CellKeeper;
}

impl<X, H> Keeps<X, H> for CellKeeper {
    type HandlerPlace = ValueCell<H>;
}

impl<H> Holds<H> for ValueCell<H> {
    #[inline(always)]
    fn hold(handler: H) -> Self {
        Self::new(handler)
    }
}

impl<H> Release<H> for ValueCell<H> {
    #[inline(always)]
    fn release(self) -> H {
        self.into_inner()
    }
}

impl<X: Effect, H, E: EffectSet, C> Members for Custom<X, H, E, C> {
    type Served = One<X>;
    type Performed = E;
    type Keeper = CellKeeper;
    type State = ();
}

impl<X: ServedBy<H, E>, H, E: EffectSet, C> Reach<ValueCell<H>> for Custom<X, H, E, C> {
    const USAGE: Usage = X::USAGE;

    #[inline(always)]
    fn reach<R>(
        handler: &ValueCell<H>,
        (): &(),
        needs: Env<'_, E>,
        body: impl FnOnce(Env<'_, One<X>>) -> Outcome<R>,
    ) -> Outcome<R> {
        serve::<X, H, E, R>(handler, needs, body)
    }

    #[cfg(feature = "async")]
    fn link<'h, K: Linker<'h>>(
        handler: &'h ValueCell<H>,
        (): &'h Self::State,
        _: K::Chain,
        site: K::Site,
        linker: &mut K,
    ) where
        Self: 'h,
    {
        super::serving::host::<X, H, E, K>(handler, site, linker);
    }
}

/// The tuple `X`. A bound on this fails once, where rustc would blame the tuple and also its element.
pub struct WholeTuple<X>(PhantomData<X>);

/// A tuple of effects that `H` handles.
pub trait Tuple<H> {
    /// Its members.
    type Members;
    /// As [`HandledBy::Futures`].
    type Futures: Futures;

    /// As [`HandledBy::calls`].
    #[cfg(feature = "async")]
    fn calls() -> PhantomData<impl Sized>;
}

type StoreOf<X, M, H> = <<M as Members>::Keeper as Keeps<X, H>>::HandlerPlace;

macro_rules! tuples {
    (@members $only:ident) => { $only::Frame };
    (@members $first:ident $($rest:ident)+) => { MemberPair<$first::Frame, tuples!(@members $($rest)+)> };
    (@futures $only:ident) => { $only::Futures };
    (@futures $first:ident $($rest:ident)+) => { <$first::Futures as Futures>::And<tuples!(@futures $($rest)+)> };
    ($last:ident) => {};
    ($first:ident $($rest:ident)+) => {
        tuples!(@impl tuples!(@members $first $($rest)+), $first $($rest)+);
        tuples!($($rest)+);
    };
    (@impl $members:ty, $($effect:ident)+) => {
        impl<$($effect: HandledBy<H>,)+ H> Tuple<H> for WholeTuple<($($effect),+)> {
            type Members = $members;
            type Futures = tuples!(@futures $($effect)+);

            #[cfg(feature = "async")]
            fn calls() -> PhantomData<impl Sized> {
                type_of(&($($effect::calls()),+))
            }
        }

        #[diagnostic::do_not_recommend]
        impl<$($effect,)+ H, All> AllHandledBy<H> for ($($effect),+)
        where
            WholeTuple<Self>: Tuple<H, Members = All>,
            All: Members<Keeper: Keeps<Self, H>> + Reach<StoreOf<Self, All, H>>,
        {
            type Set = All::Served;
            type AllFutures = <WholeTuple<Self> as Tuple<H>>::Futures;
            type Holder = Joint<Self, All, StoreOf<Self, All, H>>;

            #[cfg(feature = "async")]
            fn all_calls() -> PhantomData<impl Sized> {
                WholeTuple::<Self>::calls()
            }
        }
    };
}

#[cfg(feature = "async")]
fn type_of<T>(_: &T) -> PhantomData<T> {
    PhantomData
}

tuples!(A B C D E F G I J K L M);
