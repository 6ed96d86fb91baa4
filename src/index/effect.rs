//! Effects, sets of them, and their evidence: what a computation receives, for each effect, to reach the handler.
//!
//! Two things can be done with evidence besides performing. A [`Visit`] asks something of the handlers behind it, and
//! a `Relay` makes evidence that leads to other evidence. Both must work for any `E: EffectSet` with no further
//! bound, so they are methods here. `forward` exists only with continuations: it costs each `#[effect]` one more impl
//! of all its operations.

use super::seal::{Seal, Vouch};
use super::visit::{Visit, Visited, Visits};
use crate::set::member::expects_an_effect;
use crate::set::{HCons, HNil, Member, One};
#[cfg(feature = "async")]
use {crate::set::member::key_id, core::any::TypeId};

expects_an_effect! {
    /// Something a computation can do. [`#[effect]`](macro@crate::effect) and
    /// [`category!`](macro@crate::category) implement it; do not implement it by hand.
    pub trait Effect: Member + Sized {
        /// The way to the handler.
        #[doc(hidden)]
        type Evidence<'h>: Copy
        where
            Self: 'h;

        /// The category that prohibits this effect along with itself.
        #[doc(hidden)]
        type Category: Member;

        /// What else allows it, in a set that lacks its key.
        #[doc(hidden)]
        type Fallback;

        /// Whether scopes can conceal it, and its default.
        #[doc(hidden)]
        type Exposure;

        /// Evidence is covariant in its lifetime. Generic code cannot see that, so each effect shows it.
        #[doc(hidden)]
        fn shorten<'s, 'h: 's>(evidence: Self::Evidence<'h>) -> Self::Evidence<'s>
        where
            Self: 'h;

        /// Evidence from nothing, which only a [`Marker`] has. The bounds keep every other effect from here.
        #[doc(hidden)]
        fn conjure<'h>() -> Self::Evidence<'h>
        where
            Self: 'h,
        {
            unreachable!("the index has no such effect")
        }

        /// `forward` and `visit` call back into code that may pause, so they are called only if this is there.
        #[doc(hidden)]
        const VOUCH: Option<Vouch<Self>> = None;

        /// Calls `body` with evidence that passes each operation to whichever handler `relay` has then.
        #[doc(hidden)]
        #[cfg(feature = "continuations")]
        fn forward(_: Relay<'_, One<Self>>, _: &mut dyn FnMut(Env<'_, One<Self>>)) {
            unreachable!("this effect is in no computation's index, or has no evidence")
        }

        /// Looks the evidence up, for an ordinary step in an async body. No other crate can name `Source`.
        #[doc(hidden)]
        #[cfg(feature = "async")]
        #[inline(always)]
        fn gather<'h>(source: impl Source<'h>) -> Self::Evidence<'h>
        where
            Self: 'h,
        {
            source.evidence::<Self>()
        }

        /// Whether an operation might not return. For a user's effect, that is up to the handler.
        #[doc(hidden)]
        const MAY_ABORT: bool = false;

        /// Passes `visit` to what the evidence leads to.
        #[doc(hidden)]
        #[inline(always)]
        fn visit(_: Env<'_, One<Self>>, _: &mut Visit<'_>) -> Visited {
            Visited::Continue(())
        }
    }
}

/// A place among the handlers around async work, from which their evidence can be looked up.
#[cfg(feature = "async")]
pub trait Source<'h>: Copy {
    /// The evidence of the nearest handler of `X`. The index of the work must have `X`.
    fn evidence<X: Effect + 'h>(self) -> X::Evidence<'h>;

    /// The place where the effect variable with this key is bound.
    fn behind(self, variable: TypeId) -> Self;
}

/// An effect that has no operations and no handler, and so costs nothing: `Os`, `Mut`, `Hlt`.
#[diagnostic::on_unimplemented(
    message = "effect `{Self}` needs a handler",
    note = "only categories, and loads and stores of tracked cells, have none"
)]
pub trait Marker: Effect {}

/// A set of [`Effect`]s: the index of a computation.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a set of effects",
    note = "write a set as `Effects![A, B]`; an effect variable needs `..{Self}` in `#[effectful(..)]`, or the bound `{Self}: EffectSet`"
)]
pub trait EffectSet: ListEntry + Sized {
    /// The evidence of each member, in order.
    #[doc(hidden)]
    type Evidence<'h>: Copy
    where
        Self: 'h;

    /// `Self`, which generic code cannot otherwise see to be a list.
    #[doc(hidden)]
    type Listed: List<Set = Self>;

    /// The evidence of the empty set. The bounds keep every other set from here.
    #[doc(hidden)]
    fn empty<'h>() -> Env<'h, Self> {
        unreachable!("the index is not empty")
    }

    /// As [`Effect::shorten`].
    #[doc(hidden)]
    fn shorten<'s, 'h: 's>(evidence: &Self::Evidence<'h>) -> Self::Evidence<'s>
    where
        Self: 'h;

    /// As [`Effect::forward`].
    #[doc(hidden)]
    #[cfg(feature = "continuations")]
    fn forward(relay: Relay<'_, Self>, body: &mut dyn FnMut(Env<'_, Self>));

    /// As [`Effect::gather`].
    #[doc(hidden)]
    #[cfg(feature = "async")]
    fn gather<'h>(source: impl Source<'h>) -> Env<'h, Self>;

    /// Whether a member has this key.
    #[doc(hidden)]
    #[cfg(feature = "async")]
    fn has_key(key: TypeId) -> bool;

    /// Whether some member may abort.
    #[doc(hidden)]
    const MAY_ABORT: bool;

    /// As [`Effect::visit`].
    #[doc(hidden)]
    fn visit(env: Env<'_, Self>, visit: &mut Visit<'_>) -> Visited;

    #[doc(hidden)]
    const SEAL: Seal;
}

impl EffectSet for HNil {
    type Evidence<'h> = HNil;
    type Listed = Self;

    #[inline(always)]
    fn empty<'h>() -> Env<'h, Self> {
        Env::EMPTY
    }

    #[inline(always)]
    fn shorten<'s, 'h: 's>(_: &Self::Evidence<'h>) -> Self::Evidence<'s> {
        HNil
    }

    #[cfg(feature = "continuations")]
    fn forward(_: Relay<'_, Self>, body: &mut dyn FnMut(Env<'_, Self>)) {
        body(Env::EMPTY);
    }

    #[cfg(feature = "async")]
    #[inline(always)]
    fn gather<'h>(_: impl Source<'h>) -> Env<'h, Self> {
        Env::EMPTY
    }

    #[cfg(feature = "async")]
    fn has_key(_: TypeId) -> bool {
        false
    }

    const MAY_ABORT: bool = false;
    const SEAL: Seal = Seal;

    #[inline(always)]
    fn visit(_: Env<'_, Self>, _: &mut Visit<'_>) -> Visited {
        Visited::Continue(())
    }
}

impl<H: Effect, T: EffectSet> EffectSet for HCons<H, T> {
    type Evidence<'h>
        = HCons<H::Evidence<'h>, T::Evidence<'h>>
    where
        Self: 'h;
    type Listed = Self;

    #[inline(always)]
    fn shorten<'s, 'h: 's>(evidence: &Self::Evidence<'h>) -> Self::Evidence<'s>
    where
        Self: 'h,
    {
        HCons { head: H::shorten(evidence.head), tail: T::shorten(&evidence.tail) }
    }

    #[cfg(feature = "continuations")]
    fn forward(relay: Relay<'_, Self>, body: &mut dyn FnMut(Env<'_, Self>)) {
        let mut with_head = |head: Env<'_, One<H>>| {
            T::forward(Relay(&|visit| relay.with(|env| visit(Env(env.0.tail)))), &mut |tail| {
                body(tail.prepend(head));
            });
        };
        if const { H::VOUCH.is_some() } {
            H::forward(Relay(&|visit| relay.with(|env| visit(Env::one(env.0.head)))), &mut with_head);
        } else {
            with_head(Env::one(H::conjure()));
        }
    }

    #[cfg(feature = "async")]
    #[inline]
    fn gather<'h>(source: impl Source<'h>) -> Env<'h, Self> {
        let head = if const { H::VOUCH.is_some() } { H::gather(source) } else { H::conjure() };
        Env(HCons { head, tail: T::gather(source).0 })
    }

    #[cfg(feature = "async")]
    fn has_key(key: TypeId) -> bool {
        key == key_id::<H>() || T::has_key(key)
    }

    const MAY_ABORT: bool = H::MAY_ABORT || T::MAY_ABORT;
    const SEAL: Seal = Seal;

    #[inline(always)]
    fn visit(env: Env<'_, Self>, visit: &mut Visit<'_>) -> Visited {
        if const { H::VOUCH.is_some() } {
            H::visit(Env::one(env.0.head), visit)?;
        }
        T::visit(Env(env.0.tail), visit)
    }
}

/// The evidence for the set `E`.
///
/// Being a struct, it gives a `for<'h>` closure the implied bound `E: 'h`, which lets effects hold
/// borrowed types.
pub struct Env<'h, E: EffectSet + 'h>(pub(crate) E::Evidence<'h>);

impl<E: EffectSet> Clone for Env<'_, E> {
    #[inline(always)]
    fn clone(&self) -> Self {
        *self
    }
}

impl<E: EffectSet> Copy for Env<'_, E> {}

impl<E: EffectSet> Visits for Env<'_, E> {
    fn visit(&self, visit: &mut Visit<'_>) -> Visited {
        E::visit(*self, visit)
    }
}

impl Env<'_, HNil> {
    pub(crate) const EMPTY: Self = Self(HNil);
}

impl<'h, E: EffectSet> Env<'h, E> {
    #[inline(always)]
    pub(crate) fn shorten<'s>(&self) -> Env<'s, E>
    where
        'h: 's,
    {
        Env(E::shorten(&self.0))
    }

    /// Passes `visit` on to what a handler's methods perform, for which this is the evidence.
    #[inline(always)]
    pub(crate) fn visit_behind(self, visit: &mut Visit<'_>) -> Visited {
        match visit {
            Visit::Locks { survey, .. } => {
                E::visit(self, &mut Visit::Locks { is_shared_operation: false, survey: *survey })
            }
            _ => E::visit(self, visit),
        }
    }

    #[inline(always)]
    pub(crate) fn prepend<'s, 'x: 's, X: Effect>(self, head: Env<'x, One<X>>) -> Env<'s, HCons<X, E>>
    where
        'h: 's,
    {
        Env(HCons { head: X::shorten(head.only()), tail: E::shorten(&self.0) })
    }
}

impl<'h, X: Effect> Env<'h, One<X>> {
    /// The evidence for a set of one.
    #[inline(always)]
    pub fn one(head: X::Evidence<'h>) -> Self {
        Self(HCons { head, tail: HNil })
    }

    /// The evidence for the only member.
    #[inline(always)]
    pub fn only(self) -> X::Evidence<'h> {
        self.0.head
    }
}

/// A set, or a tuple of [entries](ListEntry).
pub trait List {
    /// The set that it stands for.
    type Set: EffectSet;
}

impl List for HNil {
    type Set = Self;
}

impl<H: Effect, T: EffectSet> List for HCons<H, T> {
    type Set = Self;
}

expects_an_effect! {
    /// Something that may be written in a list. Every set is one, so splicing an unknown set is no error of its own.
    pub trait ListEntry {
        /// The set that it stands for.
        type Set: EffectSet;
    }
}

#[diagnostic::do_not_recommend]
impl<X: Effect> ListEntry for X {
    type Set = One<X>;
}

#[diagnostic::do_not_recommend]
impl ListEntry for HNil {
    type Set = Self;
}

#[diagnostic::do_not_recommend]
impl<H: Effect, T: EffectSet> ListEntry for HCons<H, T> {
    type Set = Self;
}

/// Visits the evidence for `E` that is current at the time of the call.
#[cfg(feature = "continuations")]
pub struct Relay<'a, E: EffectSet>(pub(crate) &'a dyn Fn(&mut dyn FnMut(Env<'_, E>)));

#[cfg(feature = "continuations")]
impl<E: EffectSet> Clone for Relay<'_, E> {
    fn clone(&self) -> Self {
        *self
    }
}

#[cfg(feature = "continuations")]
impl<E: EffectSet> Copy for Relay<'_, E> {}

#[cfg(feature = "continuations")]
impl<E: EffectSet> Relay<'_, E> {
    /// Calls `f` with the current evidence.
    #[inline]
    pub fn with<R>(self, f: impl FnOnce(Env<'_, E>) -> R) -> R {
        let (mut f, mut result) = (Some(f), None);
        (self.0)(&mut |env| result = f.take().map(|f| f(env)));
        result.expect("a relay visits its evidence")
    }
}
