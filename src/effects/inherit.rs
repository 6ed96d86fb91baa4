//! Effects whose handlers can go along to a child, or be kept by a handler of a shared effect.
//!
//! Evidence is borrowed. To go along, it is *captured* as an owned value, from which any thread can make it again.

use super::reader::Ask;
use super::storage::{Reading, Storage};
use crate::index::effect::{Effect, EffectSet, Env, Marker};
use crate::index::label::Label;
use crate::set::{HCons, HNil, One};

/// A set of effects that a child task can take along.
///
/// Those are the effects with `#[effect(shared)]`, `Ask` of a value that is `Clone + Send + Sync`, `Spawn`, `Timer` and
/// the categories. As a bound on an effect variable, it lets a polymorphic function call `task::spawn`.
#[diagnostic::on_unimplemented(
    message = "the effects `{Self}` might not go along to a child",
    note = "add the bound `{Self}: Inheritable`"
)]
pub trait Inheritable: EffectSet + 'static {
    /// Its evidence, captured.
    #[doc(hidden)]
    type Owned: Send + Sync + 'static;

    /// What one task keeps besides, from poll to poll.
    #[doc(hidden)]
    type Local: Default + Send + 'static;

    #[doc(hidden)]
    fn capture(env: Env<'_, Self>) -> Self::Owned;

    /// Whether `env` is inside a continuation, and so may lead to other handlers later.
    #[doc(hidden)]
    fn is_relayed(env: Env<'_, Self>) -> bool;

    /// Calls `body` with evidence for what was captured.
    #[doc(hidden)]
    fn view<R>(owned: &Self::Owned, local: &Self::Local, body: impl FnOnce(Env<'_, Self>) -> R) -> R;
}

/// A member of an [`Inheritable`] set.
#[diagnostic::on_unimplemented(
    message = "effect `{Self}` cannot go along to a child",
    label = "this has the effect `{Self}`",
    note = "handle it inside the child or the shared handler's method, or if it is your own, declare it with `#[effect(shared)]`; `Ask` goes along if its value is `Clone + Send + Sync`"
)]
pub trait InheritedEffect: Effect + 'static {
    /// How it goes. Other crates implement this trait, so the methods that get evidence are in one that they cannot name.
    type Way: Inherit<Self>;
}

/// [`Inheritable`], for the one effect `X`.
pub trait Inherit<X: Effect> {
    type Owned: Send + Sync + 'static;
    type Local: Default + Send + 'static;

    fn capture(env: Env<'_, One<X>>) -> Self::Owned;

    fn is_relayed(env: Env<'_, One<X>>) -> bool;

    fn view<R>(owned: &Self::Owned, local: &Self::Local, body: impl FnOnce(Env<'_, One<X>>) -> R) -> R;
}

impl Inheritable for HNil {
    type Owned = ();
    type Local = ();

    #[inline]
    fn capture(_: Env<'_, Self>) {}

    #[inline]
    fn is_relayed(_: Env<'_, Self>) -> bool {
        false
    }

    #[inline]
    fn view<R>((): &(), (): &(), body: impl FnOnce(Env<'_, Self>) -> R) -> R {
        body(Env::EMPTY)
    }
}

impl<H: InheritedEffect, T: Inheritable> Inheritable for HCons<H, T> {
    type Owned = (<H::Way as Inherit<H>>::Owned, T::Owned);
    type Local = (<H::Way as Inherit<H>>::Local, T::Local);

    #[inline]
    fn capture(env: Env<'_, Self>) -> Self::Owned {
        (H::Way::capture(Env::one(env.0.head)), T::capture(Env(env.0.tail)))
    }

    #[inline]
    fn is_relayed(env: Env<'_, Self>) -> bool {
        H::Way::is_relayed(Env::one(env.0.head)) || T::is_relayed(Env(env.0.tail))
    }

    #[inline]
    fn view<R>(owned: &Self::Owned, local: &Self::Local, body: impl FnOnce(Env<'_, Self>) -> R) -> R {
        H::Way::view(&owned.0, &local.0, |head| T::view(&owned.1, &local.1, |tail| body(tail.prepend(head))))
    }
}

/// The way of an effect that has no evidence.
pub enum Conjured {}

impl<X: Marker + 'static> Inherit<X> for Conjured {
    type Owned = ();
    type Local = ();

    fn capture(_: Env<'_, One<X>>) {}

    fn is_relayed(_: Env<'_, One<X>>) -> bool {
        false
    }

    #[inline]
    fn view<R>((): &(), (): &(), body: impl FnOnce(Env<'_, One<X>>) -> R) -> R {
        body(Env::one(X::conjure()))
    }
}

/// The way of a parameter.
pub enum Cloned {}

#[diagnostic::do_not_recommend]
impl<L: Label<Value: Clone + Send + Sync> + 'static> InheritedEffect for Ask<L> {
    type Way = Cloned;
}

impl<L: Label<Value: Clone + Send + Sync> + 'static> Inherit<Ask<L>> for Cloned {
    type Owned = L::Value;
    type Local = ();

    #[inline]
    fn capture(env: Env<'_, One<Ask<L>>>) -> L::Value {
        env.only().read(L::Value::clone)
    }

    fn is_relayed(env: Env<'_, One<Ask<L>>>) -> bool {
        matches!(env.only(), Storage::Indirect(slot) if slot.is_relayed())
    }

    #[inline]
    fn view<R>(value: &L::Value, (): &(), body: impl FnOnce(Env<'_, One<Ask<L>>>) -> R) -> R {
        body(Env::one(&Storage::Indirect(&Reading(value))))
    }
}

/// The way of an effect whose evidence is that of the set `E`.
pub struct Through<E>(core::marker::PhantomData<E>);

/// Writes that way for `$effect`, with the two conversions of its evidence.
macro_rules! inherit_through {
    ([$($generics:tt)*] $effect:ty => $set:ty, |$inner:ident| $unwrap:expr, |$outer:ident| $wrap:expr) => {
        const _: () = {
            use $crate::effects::inherit::{Inherit, Inheritable, Through};

            impl<$($generics)*> Inherit<$effect> for Through<$set> {
                type Owned = <$set as Inheritable>::Owned;
                type Local = <$set as Inheritable>::Local;

                fn capture($inner: Env<'_, One<$effect>>) -> Self::Owned {
                    <$set>::capture($unwrap)
                }

                fn is_relayed($inner: Env<'_, One<$effect>>) -> bool {
                    <$set>::is_relayed($unwrap)
                }

                fn view<R>(owned: &Self::Owned, local: &Self::Local, body: impl FnOnce(Env<'_, One<$effect>>) -> R) -> R {
                    <$set>::view(owned, local, |$outer| body(Env::one($wrap)))
                }
            }
        };
    };
}
pub(crate) use inherit_through;
