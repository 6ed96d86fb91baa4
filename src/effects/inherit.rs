//! Effects whose handlers can go along to a child, or be kept by a handler of a shared effect.
//!
//! Evidence is borrowed. To go along, it is *captured* as an owned value, from which any thread can make it again.

use super::reader::Ask;
use super::storage::{Reading, Storage};
#[cfg(feature = "async")]
use crate::computation::link::Linker;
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

    #[doc(hidden)]
    fn capture(env: Env<'_, Self>) -> Self::Owned;

    /// Whether `env` is inside a continuation, and so may lead to other handlers later.
    #[doc(hidden)]
    fn is_relayed(env: Env<'_, Self>) -> bool;

    /// Calls `body` with evidence for what was captured.
    #[doc(hidden)]
    fn view<R>(owned: &Self::Owned, body: impl FnOnce(Env<'_, Self>) -> R) -> R;

    /// Adds what was captured to the chain of async work.
    #[doc(hidden)]
    #[cfg(feature = "async")]
    fn link<'h>(owned: &'h Self::Owned, linker: &mut impl Linker<'h>);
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

    fn capture(env: Env<'_, One<X>>) -> Self::Owned;

    fn is_relayed(env: Env<'_, One<X>>) -> bool;

    fn view<R>(owned: &Self::Owned, body: impl FnOnce(Env<'_, One<X>>) -> R) -> R;

    #[cfg(feature = "async")]
    fn link<'h>(owned: &'h Self::Owned, linker: &mut impl Linker<'h>);
}

impl Inheritable for HNil {
    type Owned = ();

    #[inline]
    fn capture(_: Env<'_, Self>) {}

    #[inline]
    fn is_relayed(_: Env<'_, Self>) -> bool {
        false
    }

    #[inline]
    fn view<R>((): &(), body: impl FnOnce(Env<'_, Self>) -> R) -> R {
        body(Env::EMPTY)
    }

    #[cfg(feature = "async")]
    fn link<'h>((): &'h Self::Owned, _: &mut impl Linker<'h>) {}
}

impl<H: InheritedEffect, T: Inheritable> Inheritable for HCons<H, T> {
    type Owned = (<H::Way as Inherit<H>>::Owned, T::Owned);

    #[inline]
    fn capture(env: Env<'_, Self>) -> Self::Owned {
        (H::Way::capture(Env::one(env.0.head)), T::capture(Env(env.0.tail)))
    }

    #[inline]
    fn is_relayed(env: Env<'_, Self>) -> bool {
        H::Way::is_relayed(Env::one(env.0.head)) || T::is_relayed(Env(env.0.tail))
    }

    #[inline]
    fn view<R>(owned: &Self::Owned, body: impl FnOnce(Env<'_, Self>) -> R) -> R {
        H::Way::view(&owned.0, |head| T::view(&owned.1, |tail| body(tail.prepend(head))))
    }

    #[cfg(feature = "async")]
    fn link<'h>(owned: &'h Self::Owned, linker: &mut impl Linker<'h>) {
        H::Way::link(&owned.0, linker);
        T::link(&owned.1, linker);
    }
}

/// The way of an effect that has no evidence.
pub enum Conjured {}

impl<X: Marker + 'static> Inherit<X> for Conjured {
    type Owned = ();

    fn capture(_: Env<'_, One<X>>) {}

    fn is_relayed(_: Env<'_, One<X>>) -> bool {
        false
    }

    #[inline]
    fn view<R>((): &(), body: impl FnOnce(Env<'_, One<X>>) -> R) -> R {
        body(Env::one(X::conjure()))
    }

    #[cfg(feature = "async")]
    fn link<'h>((): &'h Self::Owned, _: &mut impl Linker<'h>) {}
}

/// The way of a parameter.
pub enum Cloned {}

#[diagnostic::do_not_recommend]
impl<L: Label<Value: Clone + Send + Sync> + 'static> InheritedEffect for Ask<L> {
    type Way = Cloned;
}

impl<L: Label<Value: Clone + Send + Sync> + 'static> Inherit<Ask<L>> for Cloned {
    type Owned = L::Value;

    #[inline]
    fn capture(env: Env<'_, One<Ask<L>>>) -> L::Value {
        env.only().read(L::Value::clone)
    }

    fn is_relayed(env: Env<'_, One<Ask<L>>>) -> bool {
        matches!(env.only(), Storage::Indirect(slot) if slot.is_relayed())
    }

    #[inline]
    fn view<R>(value: &L::Value, body: impl FnOnce(Env<'_, One<Ask<L>>>) -> R) -> R {
        body(Env::one(&Storage::Indirect(&Reading(value))))
    }

    #[cfg(feature = "async")]
    fn link<'h>(value: &'h Self::Owned, linker: &mut impl Linker<'h>) {
        let reading = linker.keep(Reading(value));
        super::storage::link_place::<Ask<L>>(Storage::Indirect(reading), linker);
    }
}

/// The way of an effect whose evidence is that of the set `E`.
pub struct Through<E>(core::marker::PhantomData<E>);

/// Writes that way for `$effect`, with the two conversions of its evidence.
///
/// In the chain of async work, a lookup of `$effect` goes on among the members of `$set`, as a lookup of `$found`.
macro_rules! inherit_through {
    ([$($generics:tt)*] $effect:ty => $set:ty, $found:ty, |$inner:ident| $unwrap:expr, |$outer:ident| $wrap:expr) => {
        const _: () = {
            use $crate::effects::inherit::{Inherit, Inheritable, Through};

            impl<$($generics)*> Inherit<$effect> for Through<$set> {
                type Owned = <$set as Inheritable>::Owned;

                fn capture($inner: Env<'_, One<$effect>>) -> Self::Owned {
                    <$set>::capture($unwrap)
                }

                fn is_relayed($inner: Env<'_, One<$effect>>) -> bool {
                    <$set>::is_relayed($unwrap)
                }

                fn view<R>(owned: &Self::Owned, body: impl FnOnce(Env<'_, One<$effect>>) -> R) -> R {
                    <$set>::view(owned, |$outer| body(Env::one($wrap)))
                }

                #[cfg(feature = "async")]
                fn link<'h>(owned: &'h Self::Owned, linker: &mut impl $crate::computation::link::Linker<'h>) {
                    let members = linker.apart(linker.chain(), |linker| <$set>::link(owned, linker));
                    linker.lead(key_id::<$effect>(), key_id::<$found>(), members);
                }
            }
        };
    };
}
pub(crate) use inherit_through;
