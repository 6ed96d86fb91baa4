//! One handler for a tuple of effects.
//!
//! Alone, each effect would keep the handler in its own frame. Here those frames are only descriptions, in a tree of
//! [`MemberPair`]. The handler is in one store, from which each of them makes its evidence.

use super::cell::ValueCell;
use super::custom::{AllHandledBy, Custom, HandledBy, Holds, Release, ServedBy, Serving};
use crate::computation::frame::{Handler, leave_unchanged};
use crate::index::abort::Outcome;
use crate::index::combine::Combine;
use crate::index::effect::{Effect, EffectSet, Env};
use crate::index::removal::{Handling, Retain};
use crate::index::subset::Subset;
use crate::set::{One, Union};
use core::marker::PhantomData;

/// Some effects of one handler.
pub trait Members {
    /// The effects.
    type Served: EffectSet;
    /// What the handler's methods for them perform.
    type Performed: EffectSet;
    /// Where they need the handler to be: [`CellKeeper`], or its kin for async and for shared effects.
    type Keeper;
    /// What they keep beside it.
    type State: Default;
}

/// The members `Self` can reach their handler in the store `S`.
pub trait Reach<S>: Members {
    /// As [`Handler::serve`].
    fn reach<R>(
        store: &S,
        state: &Self::State,
        needs: Env<'_, Self::Performed>,
        body: impl FnOnce(Env<'_, Self::Served>) -> Outcome<R>,
    ) -> Outcome<R>;
}

/// The keeper `Self` has a store for the handler `H` of the tuple `X`, whose members are `M`.
pub trait Keeps<X, M: Members, H> {
    /// That store.
    type HandlerPlace: Holds<H> + HandlerPlace<M::Performed>;
}

/// Where a handler is whose methods perform `E`.
pub trait HandlerPlace<E: EffectSet> {
    /// Runs `body` inside the frame.
    #[inline(always)]
    fn open<R>(&self, _: Env<'_, E>, body: impl FnOnce() -> R) -> R {
        body()
    }

    /// As [`Handler::teardown`].
    #[cfg(feature = "alloc")]
    #[inline(always)]
    fn teardown(&self) -> Option<crate::computation::frame::Teardown> {
        None
    }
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
}

/// The frame around a handler of the members `M`, in the store `S`.
pub struct Joint<M: Members, S> {
    state: M::State,
    store: S,
}

impl<M: Members, S: Holds<H>, H> Holds<H> for Joint<M, S> {
    #[inline(always)]
    fn hold(handler: H) -> Self {
        Self { state: M::State::default(), store: S::hold(handler) }
    }
}

impl<M: Members, S: Release<H>, H> Release<H> for Joint<M, S> {
    #[inline(always)]
    fn release(self) -> H {
        drop(self.state);
        self.store.release()
    }
}

impl<M: Reach<S>, S: HandlerPlace<M::Performed>> Handler for Joint<M, S> {
    type Handles = M::Served;
    type Needs = M::Performed;

    #[inline(always)]
    fn serve<R>(
        &self,
        needs: Env<'_, M::Performed>,
        body: impl FnOnce(Env<'_, M::Served>) -> Outcome<R>,
    ) -> Outcome<R> {
        self.store.open(needs, || M::reach(&self.store, &self.state, needs, body))
    }

    #[cfg(feature = "alloc")]
    #[inline(always)]
    fn teardown(&self) -> Option<crate::computation::frame::Teardown> {
        self.store.teardown()
    }
}

leave_unchanged!([M: Members, S] Joint<M, S>;);

/// The keeper for effects that have only ordinary operations.
pub enum CellKeeper {}

impl Beside<CellKeeper> for CellKeeper {
    type Keeper = CellKeeper;
}

impl<X, M: Members, H> Keeps<X, M, H> for CellKeeper {
    type HandlerPlace = ValueCell<H>;
}

impl<H, E: EffectSet> HandlerPlace<E> for ValueCell<H> {}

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

impl<X: Effect, H, E: EffectSet> Members for Custom<X, H, E> {
    type Served = One<X>;
    type Performed = E;
    type Keeper = CellKeeper;
    type State = ();
}

impl<X: for<'h> ServedBy<Serving<'h, H, E>>, H, E: EffectSet> Reach<ValueCell<H>> for Custom<X, H, E> {
    #[inline(always)]
    fn reach<R>(
        handler: &ValueCell<H>,
        (): &(),
        needs: Env<'_, E>,
        body: impl FnOnce(Env<'_, One<X>>) -> Outcome<R>,
    ) -> Outcome<R> {
        body(Env::one(X::erase(&Serving { handler, env: needs.shorten(), gate: () })))
    }
}

/// The tuple `X`. A bound on this fails once, where rustc would blame the tuple and also its element.
pub struct WholeTuple<X>(PhantomData<X>);

/// A tuple of effects that `H` handles.
pub trait Tuple<H> {
    /// Its members.
    type Members;

    /// As [`HandledBy::calls`].
    #[cfg(feature = "async")]
    fn calls() -> PhantomData<impl Sized>;
}

type StoreOf<X, M, H> = <<M as Members>::Keeper as Keeps<X, M, H>>::HandlerPlace;

macro_rules! tuples {
    (@members $only:ident) => { $only::Frame };
    (@members $first:ident $($rest:ident)+) => { MemberPair<$first::Frame, tuples!(@members $($rest)+)> };
    ($last:ident) => {};
    ($first:ident $($rest:ident)+) => {
        tuples!(@impl tuples!(@members $first $($rest)+), $first $($rest)+);
        tuples!($($rest)+);
    };
    (@impl $members:ty, $($effect:ident)+) => {
        impl<$($effect: HandledBy<H>,)+ H> Tuple<H> for WholeTuple<($($effect),+)> {
            type Members = $members;

            #[cfg(feature = "async")]
            fn calls() -> PhantomData<impl Sized> {
                type_of(&($($effect::calls()),+))
            }
        }

        #[diagnostic::do_not_recommend]
        impl<$($effect,)+ H, All> AllHandledBy<H> for ($($effect),+)
        where
            WholeTuple<Self>: Tuple<H, Members = All>,
            All: Members<Keeper: Keeps<Self, All, H>> + Reach<StoreOf<Self, All, H>>,
        {
            type Set = All::Served;
            type Holder = Joint<All, StoreOf<Self, All, H>>;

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
