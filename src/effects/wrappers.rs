//! Handlers made of other things: a pointer, a closure, a box, or the handler outside. `#[effect]` writes their impls.

use crate::computation::base::Computation;
use crate::computation::body::block;
use crate::computation::frame::{Frame, leave_unchanged};
use crate::computation::install::{Install, Installed};
use crate::index::abort::Outcome;
use crate::index::effect::{Effect, EffectSet, Env};
use crate::index::subset::Subset;
use crate::set::{HNil, One};
use core::marker::PhantomData;

/// A handler behind `&`, `Rc`, `Arc` or any other `Deref`, for an effect whose operations all take `&self`.
///
/// ```
/// use graded::{effects::Shared, prelude::*};
/// use std::sync::Arc;
///
/// #[effect]
/// trait Prices {
///     fn of(&self, item: &str) -> usize;
/// }
///
/// struct ByLength;
///
/// #[handler]
/// impl PricesHandler for ByLength {
///     fn of(&self, item: &str) -> usize {
///         item.len()
///     }
/// }
///
/// let pool = Arc::new(ByLength);
/// assert_eq!(Prices::of("tea").handle(Prices, Shared(Arc::clone(&pool))).run(), 3);
/// ```
#[derive(Clone, Copy, Debug, Default)]
pub struct Shared<P>(pub P);

/// The handler that [`from_fn`] makes. `Kind` says whether the closure is async.
#[derive(Debug)]
pub struct FromFn<F, Kind> {
    #[doc(hidden)]
    pub closure: F,
    kind: PhantomData<fn() -> Kind>,
}

impl<F: Clone, Kind> Clone for FromFn<F, Kind> {
    fn clone(&self) -> Self {
        from_fn(self.closure.clone())
    }
}

/// The kind of a closure that gives the operation's result.
#[derive(Debug)]
pub enum Returns {}

/// The kind of a closure that gives a future of it.
#[derive(Debug)]
pub enum Awaits {}

/// A handler of an effect that has one operation, not counting those with a default body.
///
/// The closure may borrow, and states the types of its arguments. For an async operation it may be async.
///
/// ```
/// use graded::{effects::from_fn, prelude::*};
///
/// #[effect]
/// trait Mail {
///     fn send(to: &str);
/// }
///
/// let mut sent = Vec::new();
/// Mail::send("Ada").handle(Mail, from_fn(|to: &str| sent.push(to.to_string()))).run();
/// assert_eq!(sent, ["Ada"]);
/// ```
#[inline(always)]
pub fn from_fn<F, Kind>(closure: F) -> FromFn<F, Kind> {
    FromFn { closure, kind: PhantomData }
}

/// The computation that calls `f`.
#[inline(always)]
pub fn lazily<A>(f: impl FnOnce() -> A) -> impl Computation<Effects = HNil, Output = A> {
    block(|_: Env<'_, HNil>| Ok(f()))
}

/// The frame that takes an operation of `X` to the handler outside one that performs `E`.
pub struct Forwarding<X: Effect, E: EffectSet>(for<'h> fn(Env<'h, E>, PhantomData<&'h X>) -> Env<'h, One<X>>);

impl<X: Effect, E: EffectSet> Forwarding<X, E>
where
    One<X>: Subset<E>,
{
    /// The frame.
    pub const NEW: Self = Self(|env: Env<'_, E>, _| env.narrow::<One<X>>());
}

impl<X: Effect, E: EffectSet> Clone for Forwarding<X, E> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<X: Effect, E: EffectSet> Copy for Forwarding<X, E> {}

impl<X: Effect, E: EffectSet> Frame<One<X>> for Forwarding<X, E> {
    type Effects = E;

    #[inline(always)]
    fn enter<R>(&self, env: Env<'_, E>, body: impl FnOnce(Env<'_, One<X>>) -> Outcome<R>) -> Outcome<R> {
        body((self.0)(env.shorten(), PhantomData))
    }
}

leave_unchanged!([X: Effect, E: EffectSet] Forwarding<X, E>;);

/// `operation`, sent outward.
#[inline(always)]
pub fn forwarded<M: Install<F>, F>(route: F, operation: M) -> Installed<M, F> {
    operation.install(route)
}

/// The route, which only an impl that is written without `#[handler]` can lack.
pub const fn required<F: Copy>(route: Option<F>) -> F {
    route.expect("this handler lacks an operation of its effect")
}

/// The impl that `Self` stands for has a method whose name has this hash.
pub trait Defines<const NAME: u64> {}

/// `Methods` defines every operation of `Self` that has no default body.
pub trait Complete<Methods> {}

/// [`Complete`], behind one impl, so that rustc quotes none.
pub trait CompletedBy<Methods> {}

impl<X: Complete<Methods>, Methods> CompletedBy<Methods> for X {}
