//! Handling the effects that users declare with `#[effect]`.

use super::declare::stored_effects;
use super::operation::{Operation, Throw};
use super::trap::Trap;
use crate::computation::body::{Block, Primitive, block};
#[cfg(feature = "alloc")]
use crate::computation::frame::Teardown;
use crate::computation::frame::{Handler, Leave, leave_unchanged};
use crate::computation::install::{Handleable, Install, Installed};
use crate::effects::cell::ValueCell;
use crate::index::abort::Outcome;
use crate::index::effect::{Effect, EffectSet, Env};
use crate::index::kind;
use crate::index::marker::Uncategorised;
use crate::index::membership::Strict;
use crate::index::removal::{Handling, Retain};
use crate::index::seal::Permit;
use crate::index::visit::{Visit, Visited};
use crate::set::{HNil, One};
use core::cell::{Ref, RefMut};
use core::marker::PhantomData;

/// `H` implements the handler trait of the effect `Self`. `#[effect]` writes the impl.
#[diagnostic::on_unimplemented(
    message = "`{H}` is not a handler of `{Self}`",
    label = "expected a handler of `{Self}`",
    note = "implement the effect's handler trait for it, with `#[handler]` on the impl",
    note = "a pointer goes in `Shared(..)`, if all operations take `&self`; a closure goes in `from_fn(..)`, if there is one, with its types",
    note = "a label has its own handlers: `.with_state`, `.provide`, `.listen` or `.catch`"
)]
pub trait HandledBy<H>: Effect {
    /// The frame that holds the handler.
    #[doc(hidden)]
    type Frame: Holds<H> + Handler<Handles = One<Self>>;

    /// A type that is `Send` exactly if the futures of the handler's async methods are.
    #[doc(hidden)]
    #[cfg(feature = "async")]
    fn calls() -> PhantomData<impl Sized> {
        PhantomData::<()>
    }
}

/// An effect that `H` handles, or a tuple of them.
#[diagnostic::on_unimplemented(
    message = "`{H}` is not a handler of `{Self}`",
    label = "expected a handler of `{Self}`",
    note = "implement the effect's handler trait for it, with `#[handler]` on the impl; a tuple needs that of each effect, and they are all `shared` or none is",
    note = "a pointer goes in `Shared(..)`, if all operations take `&self`; a closure goes in `from_fn(..)`, if there is one, with its types",
    note = "a label has its own handlers: `.with_state`, `.provide`, `.listen` or `.catch`"
)]
pub trait AllHandledBy<H> {
    /// Their set.
    type Set: EffectSet;
    /// As [`HandledBy::Frame`].
    type Holder: Holds<H> + Handler<Handles = Self::Set>;

    /// As [`HandledBy::calls`].
    #[cfg(feature = "async")]
    fn all_calls() -> PhantomData<impl Sized>;
}

#[diagnostic::do_not_recommend]
impl<X: Effect + HandledBy<H>, H> AllHandledBy<H> for X {
    type Set = One<X>;
    type Holder = X::Frame;

    #[cfg(feature = "async")]
    fn all_calls() -> PhantomData<impl Sized> {
        X::calls()
    }
}

/// A frame around the user's handler `H`.
pub trait Holds<H>: Release<H> {
    /// Wraps the handler.
    fn hold(handler: H) -> Self;
}

/// A frame that can give the user's handler `H` back.
pub trait Release<H> {
    /// Unwraps it.
    fn release(self) -> H;
}

/// The handlers of an [`#[effect]`](macro@crate::effect).
pub trait Handle: Handleable {
    /// Sends the operations of `effect` to `handler`, which is passed by value or as `&mut`.
    ///
    /// The index loses the effect and gains whatever the handler's own methods perform. `effect` may be a tuple of up to
    /// twelve effects that the handler serves. Either all of them are `shared`, or none is.
    ///
    /// ```
    /// # use graded::prelude::*;
    /// #[effect]
    /// trait Load {
    ///     fn load() -> u32;
    /// }
    ///
    /// #[effect]
    /// trait Save {
    ///     fn save(n: u32);
    /// }
    ///
    /// struct Fake(u32);
    ///
    /// #[handler]
    /// impl LoadHandler for Fake {
    ///     fn load(&mut self) -> u32 {
    ///         self.0
    ///     }
    /// }
    ///
    /// #[handler]
    /// impl SaveHandler for Fake {
    ///     fn save(&mut self, n: u32) {
    ///         self.0 = n;
    ///     }
    /// }
    ///
    /// assert_eq!(Load::load().handle(Load, Fake(1)).run(), 1);
    ///
    /// let mut fake = Fake(1);
    /// Load::load().bind(|n| Save::save(n + 1)).handle((Load, Save), &mut fake).run();
    /// assert_eq!(fake.0, 2);
    /// ```
    #[inline(always)]
    fn handle<X: AllHandledBy<H>, H>(self, _effect: X, handler: H) -> Installed<Self, X::Holder>
    where
        Self: Install<X::Holder>,
    {
        self.install(X::Holder::hold(handler))
    }

    /// As [`handle`](Self::handle), for a handler with an answer of its own.
    ///
    /// If the computation returns, `on_return` makes the answer from the handler and the output. If
    /// one of the handler's methods performs [`finish`], the computation is dropped and that is the
    /// answer.
    ///
    /// ```
    /// # use graded::{effects::{Finish, finish}, prelude::*};
    /// #[effect]
    /// trait Emit {
    ///     fn emit(n: u32);
    /// }
    ///
    /// struct FirstAbove(u32);
    ///
    /// #[handler(Finish<Option<u32>>)]
    /// impl EmitHandler for FirstAbove {
    ///     fn emit(&mut self, n: u32) {
    ///         if n > self.0 {
    ///             finish(Some(n)).perform();
    ///         }
    ///     }
    /// }
    ///
    /// let squares = || eff!({ for n in 0..5 { Emit::emit(n * n).perform() } });
    /// assert_eq!(squares().handle_with(Emit, FirstAbove(5), |_, ()| None).run(), Some(9));
    /// assert_eq!(squares().handle_with(Emit, FirstAbove(50), |_, ()| None).run(), None);
    /// ```
    ///
    /// # Panics
    ///
    /// If the effect is shared, and a child or a guard still has the handler at the end. Put `task::scope` around the work.
    #[inline(always)]
    fn handle_with<X: AllHandledBy<H>, H, T, F>(
        self,
        _effect: X,
        handler: H,
        on_return: F,
    ) -> Installed<Self, Answering<X::Holder, H, T, F>>
    where
        F: FnOnce(H, Self::Value) -> T,
        Self: Install<Answering<X::Holder, H, T, F>>,
    {
        self.install(Answering::new(X::Holder::hold(handler), on_return))
    }
}

impl<M: Handleable> Handle for M {}

stored_effects! {
    /// May end the handled computation with the answer `T`. See [`Handle::handle_with`].
    Finish<T> holds T, key kind::FinishKey, category Uncategorised, fallback Strict, aborts true;
}

/// In a handler's method: drops the handled computation, and gives `answer` in its place. Its output is `!`.
///
/// ```
/// # use graded::{effects::{Finish, finish}, prelude::*};
/// #[effect]
/// trait Input {
///     fn next() -> u32;
/// }
///
/// #[handler(Finish<Option<u32>>)]
/// impl InputHandler for () {
///     fn next(&mut self) -> u32 {
///         finish(None::<u32>).perform()
///     }
/// }
///
/// assert_eq!(Input::next().handle_with(Input, (), |(), n| Some(n)).run(), None);
/// ```
#[inline(always)]
pub fn finish<T>(answer: T) -> Operation<Finish<T>, Throw<T>> {
    Operation::new(Throw(answer))
}

/// The frame of [`Handle::handle_with`]: `Inner`, whose own [`Finish`] it catches.
pub struct Answering<Inner, H, T, F> {
    inner: Inner,
    answer: Trap<T>,
    on_return: F,
    handler: PhantomData<fn() -> H>,
}

impl<Inner, H, T, F> Answering<Inner, H, T, F> {
    #[inline(always)]
    pub(crate) fn new(inner: Inner, on_return: F) -> Self {
        Self { inner, answer: Trap::new(), on_return, handler: PhantomData }
    }
}

impl<Inner: Handler, H, T, F> Handler for Answering<Inner, H, T, F>
where
    Inner::Needs: Retain<Handling<One<Finish<T>>>>,
{
    type Handles = Inner::Handles;
    type Needs = <Inner::Needs as Retain<Handling<One<Finish<T>>>>>::Kept;

    #[inline(always)]
    fn serve<R>(
        &self,
        needs: Env<'_, Self::Needs>,
        body: impl FnOnce(Env<'_, Self::Handles>) -> Outcome<R>,
    ) -> Outcome<R> {
        self.answer.arm(
            #[inline(always)]
            |place| self.inner.serve(Inner::Needs::restore(&Env::one(place), needs.shorten()), body),
        )
    }

    #[cfg(feature = "alloc")]
    #[inline(always)]
    fn teardown(&self) -> Option<Teardown> {
        Handler::teardown(&self.inner)
    }
}

impl<A, Inner: Release<H>, H, T, F: FnOnce(H, A) -> T> Leave<A> for Answering<Inner, H, T, F> {
    type Output = T;
    type Catches = typenum::B1;

    #[inline(always)]
    fn leave(self, outcome: Outcome<A>) -> Outcome<T> {
        Ok(match self.answer.spring(outcome)? {
            Ok(value) => (self.on_return)(self.inner.release(), value),
            Err(answer) => answer,
        })
    }
}

/// What every table of operations has, whatever its effect.
pub trait Service {
    /// As [`Effect::visit`].
    fn visit(&self, _: &mut Visit<'_>) -> Visited {
        Visited::Continue(())
    }
}

#[cfg(feature = "continuations")]
impl<E: EffectSet> Service for crate::index::effect::Relay<'_, E> {
    fn visit(&self, visit: &mut Visit<'_>) -> Visited {
        self.pass_on(visit)
    }
}

/// The table of operations `S` is evidence for `Self`.
pub trait ServedBy<S>: Effect {
    /// Whether an operation takes `&mut self`.
    const TAKES_MUT: bool;

    /// Erases the table's type.
    fn erase<'h>(service: &'h S) -> Self::Evidence<'h>
    where
        Self: 'h;
}

/// A handler, with the evidence for the effects `E` that its methods perform.
pub struct Serving<'h, H, E: EffectSet, G = ()> {
    pub(crate) handler: &'h ValueCell<H>,
    pub(crate) env: Env<'h, E>,
    pub(crate) gate: G,
}

/// What stands in front of a handler: nothing, or the lock of its other effects.
pub trait Gate {
    /// As [`Effect::visit`], for a handler whose methods have the evidence `env`.
    fn pass<E: EffectSet>(&self, env: Env<'_, E>, visit: &mut Visit<'_>) -> Visited;
}

impl Gate for () {
    #[inline(always)]
    fn pass<E: EffectSet>(&self, env: Env<'_, E>, visit: &mut Visit<'_>) -> Visited {
        env.visit_behind(visit)
    }
}

/// Borrows a handler for a `&self` method.
#[inline(always)]
pub(crate) fn borrowed<H>(handler: &ValueCell<H>) -> Ref<'_, H> {
    handler.try_borrow().unwrap_or_else(|| handler_is_busy())
}

/// Borrows a handler for a `&mut self` method.
#[inline(always)]
pub(crate) fn borrowed_mut<H>(handler: &ValueCell<H>) -> RefMut<'_, H> {
    handler.try_borrow_mut().unwrap_or_else(|| handler_is_busy())
}

#[cold]
fn handler_is_busy() -> ! {
    panic!("a closure performed an operation whose handler is in use: perform it before or after that call")
}

/// Lends the handler `H`, and the evidence for `E`, to one of its methods.
pub trait Lender<H, E: EffectSet> {
    /// Runs a `&mut self` method.
    fn exclusive<R>(&self, permit: Permit, method: impl FnOnce(&mut H, Env<'_, E>) -> Outcome<R>) -> Outcome<R>;
    /// Runs a `&self` method.
    fn shared<R>(&self, permit: Permit, method: impl FnOnce(&H, Env<'_, E>) -> Outcome<R>) -> Outcome<R>;
}

impl<H, E: EffectSet, G> Lender<H, E> for Serving<'_, H, E, G> {
    #[inline(always)]
    fn exclusive<R>(&self, _: Permit, method: impl FnOnce(&mut H, Env<'_, E>) -> Outcome<R>) -> Outcome<R> {
        method(&mut borrowed_mut(self.handler), self.env)
    }

    #[inline(always)]
    fn shared<R>(&self, _: Permit, method: impl FnOnce(&H, Env<'_, E>) -> Outcome<R>) -> Outcome<R> {
        method(&borrowed(self.handler), self.env)
    }
}

impl<H, E: EffectSet, G: Gate> Service for Serving<'_, H, E, G> {
    #[inline]
    fn visit(&self, visit: &mut Visit<'_>) -> Visited {
        self.gate.pass(self.env, visit)
    }
}

/// The frame around a handler `H` of `X` that performs `E`.
pub struct Custom<X, H, E>(ValueCell<H>, PhantomData<fn() -> (X, E)>);

impl<X, H, E> Holds<H> for Custom<X, H, E> {
    #[inline(always)]
    fn hold(handler: H) -> Self {
        Self(ValueCell::new(handler), PhantomData)
    }
}

impl<X, H, E> Release<H> for Custom<X, H, E> {
    #[inline(always)]
    fn release(self) -> H {
        self.0.into_inner()
    }
}

impl<X: for<'h> ServedBy<Serving<'h, H, E>>, H, E: EffectSet> Handler for Custom<X, H, E> {
    type Handles = One<X>;
    type Needs = E;

    #[inline(always)]
    fn serve<R>(&self, needs: Env<'_, E>, body: impl FnOnce(Env<'_, One<X>>) -> Outcome<R>) -> Outcome<R> {
        body(Env::one(X::erase(&Serving { handler: &self.0, env: needs.shorten(), gate: () })))
    }
}

leave_unchanged!([X, H, E] Custom<X, H, E>;);

/// An operation of the effect `X`. What its handler conceals counts where the handler is installed.
#[inline(always)]
pub fn operation<X: Effect, A, F>(call: F) -> Block<One<X>, A, Primitive<F>, crate::computation::body::Disclosed<HNil>>
where
    F: FnOnce(Env<'_, One<X>>) -> Outcome<A>,
{
    block(call).disclose()
}

/// As `operation`, for one that `#[effect]` declares. `SHARED` says whether it takes `&self`.
#[inline(always)]
pub fn declared_operation<X: Effect, A, F, const SHARED: bool>(
    _: Permit,
    call: F,
) -> Block<One<X>, A, Primitive<F, SHARED>, crate::computation::body::Disclosed<HNil>>
where
    F: FnOnce(Env<'_, One<X>>) -> Outcome<A>,
{
    Block(Primitive(call), PhantomData)
}
