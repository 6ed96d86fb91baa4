//! Evidence that threads can share.

use crate::effects::reader::Ask;
use crate::effects::shared::{Access, SharedEffect};
use crate::effects::state::Get;
use crate::effects::storage::{Reading, Storage};
use crate::index::categories::{Alloc, Hlt};
use crate::index::effect::{Effect, EffectSet, Env};
use crate::index::label::Label;
use crate::poly::read_only::{ReadOnly, ReadOnlyEffect};
use crate::poly::variable::{Position, Variable};
use crate::set::{HCons, HNil, One};
use alloc::sync::Arc;

/// A set of effects that is both [`Threadsafe`] and [`ReadOnly`]. Work that has only these gives one answer in any order.
#[diagnostic::on_unimplemented(
    message = "the effects `{Self}` might not be safe to run in parallel",
    note = "add the bound `{Self}: Parallel`"
)]
pub trait Parallel: Threadsafe + ReadOnly {}

impl Parallel for HNil {}

impl<H: ParallelEffect + ReadOnlyEffect, T: Parallel> Parallel for HCons<H, T> {}

/// A set of effects that several threads may perform at once: reads of `Sync` variables, and shared effects.
///
/// As a bound on an effect variable, it lets a polymorphic function call [`par`](super::par) and [`par_map`](super::par_map).
#[diagnostic::on_unimplemented(
    message = "the effects `{Self}` might not be safe to run in parallel",
    note = "add the bound `{Self}: Threadsafe`"
)]
pub trait Threadsafe: EffectSet {
    /// Its evidence, in a form that threads can share.
    #[doc(hidden)]
    type Frozen<'h>: Copy + Send + Sync
    where
        Self: 'h;

    /// Holds the variables still while `body` runs.
    #[doc(hidden)]
    fn share<R>(env: Env<'_, Self>, body: impl FnOnce(FrozenEnv<'_, Self>) -> R) -> R;

    /// Makes ordinary evidence on a worker.
    #[doc(hidden)]
    fn view<R>(shared: FrozenEnv<'_, Self>, body: impl FnOnce(Env<'_, Self>) -> R) -> R;

    /// As `Effect::shorten`.
    #[doc(hidden)]
    fn shorten_frozen<'s, 'h: 's>(frozen: Self::Frozen<'h>) -> Self::Frozen<'s>
    where
        Self: 'h;
}

/// The evidence for `E` that threads share.
pub struct FrozenEnv<'h, E: Threadsafe + 'h>(E::Frozen<'h>);

impl<E: Threadsafe> Clone for FrozenEnv<'_, E> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<E: Threadsafe> Copy for FrozenEnv<'_, E> {}

/// The evidence for `X` that threads share.
pub struct FrozenOne<'h, X: ParallelEffect + 'h>(X::Frozen<'h>);

/// A member of a [`Threadsafe`] set.
#[diagnostic::on_unimplemented(
    message = "effect `{Self}` cannot run in parallel",
    label = "this performs `{Self}`",
    note = "parallel work may only have `Get<..>` and `Ask<..>` of `Sync` values, and `#[effect(shared)]` effects: handle `{Self}` inside each item"
)]
pub trait ParallelEffect: Effect {
    /// As `Threadsafe::Frozen`.
    type Frozen<'h>: Copy + Send + Sync
    where
        Self: 'h;

    /// As `Threadsafe::share`.
    fn share<R>(env: Env<'_, One<Self>>, body: impl FnOnce(FrozenOne<'_, Self>) -> R) -> R;

    /// As `Threadsafe::view`.
    fn view<R>(shared: FrozenOne<'_, Self>, body: impl FnOnce(Env<'_, One<Self>>) -> R) -> R;

    /// As `Effect::shorten`.
    fn shorten_frozen<'s, 'h: 's>(frozen: Self::Frozen<'h>) -> Self::Frozen<'s>
    where
        Self: 'h;
}

/// Writes `Frozen` and `shorten_frozen`, for a type that rustc knows to be covariant.
macro_rules! frozen_as {
    ($frozen:ty) => {
        type Frozen<'h>
            = $frozen
        where
            Self: 'h;

        #[inline(always)]
        fn shorten_frozen<'s, 'h: 's>(frozen: Self::Frozen<'h>) -> Self::Frozen<'s>
        where
            Self: 'h,
        {
            frozen
        }
    };
}

impl Threadsafe for HNil {
    frozen_as!(());

    #[inline(always)]
    fn share<R>(_: Env<'_, Self>, body: impl FnOnce(FrozenEnv<'_, Self>) -> R) -> R {
        body(FrozenEnv(()))
    }

    #[inline(always)]
    fn view<R>(_: FrozenEnv<'_, Self>, body: impl FnOnce(Env<'_, Self>) -> R) -> R {
        body(Env::EMPTY)
    }
}

impl<H: ParallelEffect, T: Threadsafe> Threadsafe for HCons<H, T> {
    type Frozen<'h>
        = (H::Frozen<'h>, T::Frozen<'h>)
    where
        Self: 'h;

    #[inline(always)]
    fn share<R>(env: Env<'_, Self>, body: impl FnOnce(FrozenEnv<'_, Self>) -> R) -> R {
        H::share(Env::one(env.0.head), |head| {
            T::share(Env(env.0.tail), |tail| body(FrozenEnv((H::shorten_frozen(head.0), T::shorten_frozen(tail.0)))))
        })
    }

    #[inline(always)]
    fn view<R>(FrozenEnv((head, tail)): FrozenEnv<'_, Self>, body: impl FnOnce(Env<'_, Self>) -> R) -> R {
        H::view(FrozenOne(head), |head| T::view(FrozenEnv(tail), |tail| body(tail.prepend(head))))
    }

    #[inline(always)]
    fn shorten_frozen<'s, 'h: 's>((head, tail): Self::Frozen<'h>) -> Self::Frozen<'s>
    where
        Self: 'h,
    {
        (H::shorten_frozen(head), T::shorten_frozen(tail))
    }
}

macro_rules! reads {
    ($($effect:ident),*) => {$(
        #[diagnostic::do_not_recommend]
        impl<L: Label<Value: Sync>> ParallelEffect for $effect<L> {
            frozen_as!(&'h L::Value);

            #[inline(always)]
            fn share<R>(env: Env<'_, One<Self>>, body: impl FnOnce(FrozenOne<'_, Self>) -> R) -> R {
                env.only().read(|value| body(FrozenOne(value)))
            }

            #[inline(always)]
            fn view<R>(shared: FrozenOne<'_, Self>, body: impl FnOnce(Env<'_, One<Self>>) -> R) -> R {
                body(Env::one(&Storage::Indirect(&Reading(shared.0))))
            }
        }
    )*};
}

reads!(Get, Ask);

macro_rules! markers {
    ($($effect:ident),*) => {$(
        #[diagnostic::do_not_recommend]
        impl ParallelEffect for $effect {
            frozen_as!(());

            #[inline(always)]
            fn share<R>(_: Env<'_, One<Self>>, body: impl FnOnce(FrozenOne<'_, Self>) -> R) -> R {
                body(FrozenOne(()))
            }

            #[inline(always)]
            fn view<R>(_: FrozenOne<'_, Self>, body: impl FnOnce(Env<'_, One<Self>>) -> R) -> R {
                body(Env::one(()))
            }
        }
    )*};
}

markers!(Alloc, Hlt);

#[diagnostic::do_not_recommend]
impl<X: SharedEffect> ParallelEffect for X {
    frozen_as!(&'h Arc<X::Table>);

    #[inline(always)]
    fn share<R>(env: Env<'_, One<Self>>, body: impl FnOnce(FrozenOne<'_, Self>) -> R) -> R {
        env.only().with(|table| body(FrozenOne(table)))
    }

    #[inline(always)]
    fn view<R>(shared: FrozenOne<'_, Self>, body: impl FnOnce(Env<'_, One<Self>>) -> R) -> R {
        body(Env::one(Access::Fixed(shared.0)))
    }
}

impl<N: Position, E: Threadsafe> ParallelEffect for Variable<N, E> {
    type Frozen<'h>
        = E::Frozen<'h>
    where
        Self: 'h;

    #[inline(always)]
    fn share<R>(env: Env<'_, One<Self>>, body: impl FnOnce(FrozenOne<'_, Self>) -> R) -> R {
        E::share(env.only(), |shared| body(FrozenOne(E::shorten_frozen(shared.0))))
    }

    #[inline(always)]
    fn view<R>(shared: FrozenOne<'_, Self>, body: impl FnOnce(Env<'_, One<Self>>) -> R) -> R {
        E::view(FrozenEnv(shared.0), |env| body(Env::one(env.shorten())))
    }

    #[inline(always)]
    fn shorten_frozen<'s, 'h: 's>(frozen: E::Frozen<'h>) -> E::Frozen<'s>
    where
        Self: 'h,
    {
        E::shorten_frozen(frozen)
    }
}
