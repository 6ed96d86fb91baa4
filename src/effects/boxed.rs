//! A handler that is chosen at run time.

use crate::computation::base::Computation;
use crate::computation::body::block;
use crate::index::abort::Outcome;
use crate::index::effect::{EffectSet, Env};
use crate::index::seal::Permit;
use crate::index::subset::Subset;
use crate::set::HNil;
use alloc::boxed::Box;
use core::marker::PhantomData;

/// Any `Send` handler of `X` whose methods perform at most `E`. `BoxHandler::new(handler)` makes one.
///
/// If every operation takes `&self`, or an async one does, the handler must be `Sync` too, and so is the box. With
/// async operations, the handled work can be spawned if the effect has `#[effect(send)]`.
///
/// ```
/// use graded::effects::{BoxHandler, from_fn};
/// use graded::prelude::*;
///
/// #[effect]
/// trait Dice {
///     fn roll() -> u8;
/// }
///
/// let choose = |loaded: bool| -> BoxHandler<'static, Dice> {
///     if loaded { BoxHandler::new(from_fn(|| 6)) } else { BoxHandler::new(from_fn(|| 4)) }
/// };
/// assert_eq!(Dice::roll().handle(Dice, choose(true)).run(), 6);
/// ```
pub type BoxHandler<'a, X, E = HNil> = BoxedHandler<X, E, <X as Boxable<E>>::Sendable<'a>>;

/// As [`BoxHandler`], for a handler that stays on its thread.
pub type LocalBoxHandler<'a, X, E = HNil> = BoxedHandler<X, E, <X as Boxable<E>>::Local<'a>>;

/// A handler of `X` that performs `E`, as the trait object `D`.
pub struct BoxedHandler<X, E, D: ?Sized> {
    #[doc(hidden)]
    pub handler: Box<D>,
    effects: PhantomData<fn() -> (X, E)>,
}

impl<X, E, D: ?Sized> BoxedHandler<X, E, D> {
    /// Boxes `handler`.
    pub fn new<H: FitsBox<X, E, D>>(handler: H) -> Self {
        Self { handler: H::into_box(handler), effects: PhantomData }
    }
}

/// [`Boxes`], behind one impl, so that rustc quotes none.
#[diagnostic::on_unimplemented(message = "`{Self}` is not a handler of `{X}`", label = "expected a handler of `{X}`")]
pub trait FitsBox<X, E, D: ?Sized> {
    /// Converts it.
    fn into_box(handler: Self) -> Box<D>;
}

impl<H, X: Boxes<H, E, D>, E, D: ?Sized> FitsBox<X, E, D> for H {
    fn into_box(handler: H) -> Box<D> {
        X::boxed(handler)
    }
}

/// An effect whose handlers that perform `E` can be trait objects.
#[diagnostic::on_unimplemented(
    message = "`{Self}` has no handlers that can be boxed",
    note = "only an effect from `#[effect]` has; a label has `.with_state`, `.provide`, `.listen` or `.catch`"
)]
pub trait Boxable<E> {
    /// The trait object.
    type Local<'a>: ?Sized;
    /// The same, for threads.
    type Sendable<'a>: ?Sized;
}

/// The handler `H` of `Self` can become the trait object `D`.
pub trait Boxes<H, E, D: ?Sized> {
    /// Converts it.
    fn boxed(handler: H) -> Box<D>;
}

/// `Send`, with advice.
#[diagnostic::on_unimplemented(message = "this handler is not `Send`", note = "put it in a `LocalBoxHandler`")]
pub trait SentToThreads: Send {}

#[diagnostic::do_not_recommend]
impl<H: Send> SentToThreads for H {}

/// `Send` and `Sync`, with advice.
#[diagnostic::on_unimplemented(
    message = "this handler is not `Send` and `Sync`",
    note = "put it in a `LocalBoxHandler`"
)]
pub trait SharedByThreads: Send + Sync {}

#[diagnostic::do_not_recommend]
impl<H: Send + Sync> SharedByThreads for H {}

/// Runs a method of a boxed handler.
#[inline(always)]
pub fn run_widened<M: Computation<Effects: Subset<E>>, E: EffectSet>(method: M, env: Env<'_, E>) -> Outcome<M::Output> {
    method.run_in(env.narrow())
}

/// The computation that passes its evidence to `call`.
#[inline(always)]
pub fn primitive<E: EffectSet, A>(
    _: Permit,
    call: impl FnOnce(Env<'_, E>) -> Outcome<A>,
) -> impl Computation<Effects = E, Output = A> {
    block(call)
}
