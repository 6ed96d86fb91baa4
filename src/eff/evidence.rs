//! Evidence: what a computation receives, per effect, to reach the handler.

use super::kind;
use super::list::{Entry, List};
#[cfg(feature = "continuations")]
use super::relay::Relay;
use super::seal::Seal;
use super::visit::{Visit, Visited};
use crate::set::{HCons, HNil, Member, One};
use core::{num::NonZeroUsize, ptr::NonNull};

/// An early return on its way to the handler that it names.
///
/// The name matters when a clean-up aborts while another abort is waiting: only one of the two
/// handlers may answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Abort(NonZeroUsize);

impl Abort {
    /// Unwinds a continuation that is being dropped. No handler is around it, so clean-ups are skipped.
    pub(crate) const DROP: Self = Self(NonZeroUsize::MAX);

    /// How work that has been cancelled ends, once its clean-ups have run. Only its canceller sees this.
    #[cfg(any(feature = "async", feature = "continuations"))]
    pub(crate) const CANCELLED: Self = Self(NonZeroUsize::new(usize::MAX - 1).unwrap());

    /// The abort that the owner of `target` answers.
    #[inline(always)]
    pub(crate) fn to<T>(target: &T) -> Self {
        Self(NonNull::from(target).addr())
    }
}

/// How a computation ends.
pub type Outcome<A> = Result<A, Abort>;

/// The type `!`: the output of a computation that never returns, such as [`raise`](crate::effects::raise).
pub type Never = <fn() -> ! as Returns>::Output;

/// Names a function's return type, which is how stable Rust can name `!`.
pub trait Returns {
    /// The return type.
    type Output;
}

impl<A> Returns for fn() -> A {
    type Output = A;
}

/// Something a computation can do. [`#[effect]`](macro@crate::effect) and
/// [`category!`](macro@crate::category) implement it; do not implement it by hand.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not an effect",
    label = "expected an effect",
    note = "a label needs a verb: `State<{Self}>`, `Get<..>`, `Put<..>`, `Ask<..>`, `Tell<..>` or `Raise<..>`",
    note = "a set of effects is spliced with two dots: `..Group`"
)]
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

    /// Calls `body` with evidence that passes each operation to whichever handler `relay` has then.
    #[doc(hidden)]
    #[cfg(feature = "continuations")]
    fn forward(relay: Relay<'_, One<Self>>, body: &mut dyn FnMut(Env<'_, One<Self>>));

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

/// The category of an effect that has none.
pub enum Uncategorised {}

#[diagnostic::do_not_recommend]
impl Member for Uncategorised {
    type Key = kind::UncategorisedKey;
}

crate::__marker!([] Uncategorised, Uncategorised, super::scope::Unconcealable, super::resolve::Strict);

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
pub trait EffectSet: Entry + Sized {
    /// The evidence of each member, in order.
    #[doc(hidden)]
    type Evidence<'h>: Copy
    where
        Self: 'h;

    /// The first member, or `Nothing`.
    #[doc(hidden)]
    type First;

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
    type First = super::verdict::Nothing;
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
    type First = H;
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
        H::forward(Relay(&|visit| relay.with(|env| visit(Env::one(env.0.head)))), &mut |head| {
            T::forward(Relay(&|visit| relay.with(|env| visit(Env(env.0.tail)))), &mut |tail| {
                body(tail.prepend(head));
            });
        });
    }

    const MAY_ABORT: bool = H::MAY_ABORT || T::MAY_ABORT;
    const SEAL: Seal = Seal;

    #[inline(always)]
    fn visit(env: Env<'_, Self>, visit: &mut Visit<'_>) -> Visited {
        H::visit(Env::one(env.0.head), visit)?;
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
