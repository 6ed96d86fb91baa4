//! Handling the effects that users declare with `#[effect]`.

use super::declare::stored_effects;
use super::futures::Futures;
use super::operation::{Operation, Throw};
use super::serving::{ServedBy, serve};
use super::trap::Trap;
use crate::computation::body::{Block, Primitive, block};
use crate::computation::frame::{Handler, Leave, leave_unchanged};
use crate::computation::install::{Handleable, Install, Installed};
#[cfg(feature = "async")]
use crate::computation::link::Linker;
use crate::effects::cell::ValueCell;
use crate::index::abort::Outcome;
use crate::index::effect::{Effect, EffectSet, Env};
use crate::index::kind;
use crate::index::marker::Uncategorised;
use crate::index::membership::Strict;
use crate::index::removal::{Handling, Retain};
use crate::index::seal::Permit;
use crate::set::{HNil, One};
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

    /// Whether the futures of the handler's async methods are known to be `Send`.
    #[doc(hidden)]
    type Futures: Futures;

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
    /// As [`HandledBy::Futures`].
    type AllFutures: Futures;
    /// As [`HandledBy::Frame`].
    type Holder: Holds<H> + Handler<Handles = Self::Set>;

    /// As [`HandledBy::calls`].
    #[cfg(feature = "async")]
    fn all_calls() -> PhantomData<impl Sized>;
}

#[diagnostic::do_not_recommend]
impl<X: Effect + HandledBy<H>, H> AllHandledBy<H> for X {
    type Set = One<X>;
    type AllFutures = X::Futures;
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
    #[cfg(feature = "async")]
    const HAS_ASYNC_METHODS: bool = Inner::HAS_ASYNC_METHODS;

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

    /// Only the handler's methods find this `Finish`. One that the work performs is for a handler further out.
    #[cfg(feature = "async")]
    fn link<'h, K: Linker<'h>>(&'h self, needs: K::Chain, linker: &mut K) {
        let place = linker.keep(self.answer.place());
        linker.trap::<Finish<T>>(place);
        let needs = linker.apart(needs, |linker| {
            linker.serve::<Finish<T>>(place);
            linker.trap::<Finish<T>>(place);
        });
        self.inner.link(needs, linker);
    }
}

impl<A, Inner: Release<H>, H, T, F: FnOnce(H, A) -> T> Leave<A> for Answering<Inner, H, T, F> {
    type Output = T;
    type Catches = typenum::B1;

    #[cfg(feature = "async")]
    fn arrives(&self, abort: crate::index::abort::Abort) {
        self.answer.arrives(abort);
    }

    #[inline(always)]
    fn leave(self, outcome: Outcome<A>) -> Outcome<T> {
        Ok(match self.answer.spring(outcome)? {
            Ok(value) => (self.on_return)(self.inner.release(), value),
            Err(answer) => answer,
        })
    }
}

/// The frame around a handler `H` of `X` that performs `E`. If `X` has async operations, `C` is a `Hosting`.
pub struct Custom<X, H, E, C = ()>(ValueCell<H>, PhantomData<fn() -> (X, E)>, PhantomData<C>);

impl<X, H, E, C> Holds<H> for Custom<X, H, E, C> {
    #[inline(always)]
    fn hold(handler: H) -> Self {
        Self(ValueCell::new(handler), PhantomData, PhantomData)
    }
}

impl<X, H, E, C> Release<H> for Custom<X, H, E, C> {
    #[inline(always)]
    fn release(self) -> H {
        self.0.into_inner()
    }
}

impl<X: ServedBy<H, E>, H, E: EffectSet, C> Handler for Custom<X, H, E, C> {
    type Handles = One<X>;
    type Needs = E;
    #[cfg(feature = "async")]
    const HAS_ASYNC_METHODS: bool = X::USAGE.waiting.is_some();

    #[inline(always)]
    fn serve<R>(&self, needs: Env<'_, E>, body: impl FnOnce(Env<'_, One<X>>) -> Outcome<R>) -> Outcome<R> {
        serve::<X, H, E, R>(&self.0, needs, body)
    }

    #[cfg(feature = "async")]
    fn link<'h, K: Linker<'h>>(&'h self, needs: K::Chain, linker: &mut K) {
        let site = linker.site(core::any::type_name::<X>(), X::USAGE, needs);
        super::serving::host::<X, H, E, K>(&self.0, site, linker);
    }
}

leave_unchanged!([X, H, E, C] Custom<X, H, E, C>;);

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
