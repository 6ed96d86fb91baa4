//! What an async body can perform: an async computation, or an ordinary one.

use super::boxed::{BoxAsync, LocalBoxAsync};
use super::computation::{Async, Task};
use super::has_task::HasTask;
use super::loan::converted::{IntoAsync, as_async};
use super::methods::Around;
use crate::category::allow::{Allow, Allowing, Markers};
use crate::computation::frame::{Handler, Widen};
use crate::computation::install::{Install, Installed};
use crate::effects::custom::{AllHandledBy, Finish};
use crate::effects::monoid::Monoid;
use crate::effects::raise::{Catch, HandleRaise};
use crate::effects::reader::{HandleAsk, Local, Provided};
use crate::effects::state::{Borrowed, HandleState, Owned, State};
use crate::effects::writer::{HandleTell, Tell};
use crate::index::combine::Combine;
use crate::index::effect::EffectSet;
use crate::index::label::Label;
use crate::index::removal::{Handling, Retain, Without};
use crate::index::subset::Subset;
use crate::os::world::{Surrounding, WithIo, World};

/// An async or an ordinary computation.
///
/// Under this bound, generic code has the handler methods of an [`Async`], and they all give one.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a computation",
    label = "expected a computation",
    note = "a plain future takes `.await`; wrap a plain value in `pure(..)`"
)]
pub trait Awaitable: GenericMethods {}

#[diagnostic::do_not_recommend]
impl<M: HasTask> Awaitable for M {}

/// An async or an ordinary computation with index `E` and output `A`, written `impl AsyncEff<E, A>`.
///
/// ```
/// # use graded::{prelude::*, task::*}; futures::executor::block_on(async {
/// #[effectful(..E)]
/// async fn twice<E>(work: impl Fn() -> impl AsyncEff<E, u8>) -> u8 {
///     work().perform() + work().perform()
/// }
///
/// assert_eq!(twice(|| eff!(async { 2 })).await, 4);
/// # });
/// ```
pub trait AsyncEff<E, A>: Awaitable<Index = E, Value = A> {}

impl<M: Awaitable> AsyncEff<M::Index, M::Value> for M {}

/// As `Gives`, for a computation that may be async.
#[diagnostic::on_unimplemented(message = "`{Self}` is not a computation with the output `{A}`")]
pub trait GivesLater<A>: Awaitable<Value = A> {}

#[diagnostic::do_not_recommend]
impl<M: Awaitable> GivesLater<M::Value> for M {}

/// Writes methods that put one frame around the computation.
macro_rules! framing {
    ($($trait:ident::$name:ident[$($generics:tt)*]($($argument:ident: $ty:ty),*) -> $frame:ty;)*) => {$(
        /// As on an [`Async`].
        fn $name<$($generics)*>(self, $($argument: $ty),*) -> Installed<IntoAsync<Self>, $frame>
        where
            IntoAsync<Self>: Install<$frame>,
        {
            $trait::$name(as_async(self), $($argument),*)
        }
    )*};
}

/// The methods of a type parameter that is [`Awaitable`].
///
/// Nobody can import this trait, so its methods never compete with those of the same names on a known type.
pub trait GenericMethods: HasTask {
    /// As on an [`Async`].
    fn handle<X: AllHandledBy<H>, H>(
        self,
        effect: X,
        handler: H,
    ) -> Async<impl Task<Effects = Around<Self::Index, X::Set, <X::Holder as Handler>::Needs>, Output = Self::Value>>
    where
        Self::Index: Retain<Handling<X::Set>, Kept: Combine<<X::Holder as Handler>::Needs>>,
    {
        as_async(self).handle(effect, handler)
    }

    /// As on an [`Async`].
    fn handle_with<X: AllHandledBy<H>, H, A, F, E>(
        self,
        effect: X,
        handler: H,
        on_return: F,
    ) -> Async<impl Task<Effects = Around<Self::Index, X::Set, E>, Output = A>>
    where
        F: FnOnce(H, Self::Value) -> A,
        E: EffectSet,
        <X::Holder as Handler>::Needs: Without<Finish<A>, Rest = E>,
        Self::Index: Retain<Handling<X::Set>, Kept: Combine<E>>,
    {
        as_async(self).handle_with(effect, handler, on_return)
    }

    /// As on an [`Async`].
    fn map<B>(self, f: impl FnOnce(Self::Value) -> B) -> Async<impl Task<Effects = Self::Index, Output = B>> {
        as_async(self).map(f)
    }

    /// As on an [`Async`].
    fn sub<E: EffectSet>(self) -> Installed<IntoAsync<Self>, Widen<E>>
    where
        Self::Index: Subset<E>,
    {
        as_async(self).sub()
    }

    /// As on an [`Async`].
    fn boxed<'a>(self) -> BoxAsync<'a, Self::Index, Self::Value>
    where
        Self: Send + 'a,
    {
        as_async(self).boxed()
    }

    /// As on an [`Async`].
    fn boxed_local<'a>(self) -> LocalBoxAsync<'a, Self::Index, Self::Value>
    where
        Self: 'a,
    {
        as_async(self).boxed_local()
    }

    framing! {
        HandleRaise::catch[L: Label](label: L) -> Catch<L>;
        HandleState::with_state[L: Label](label: L, initial: L::Value) -> Owned<State<L>>;
        HandleState::with_state_mut['a, L: Label](label: L, value: &'a mut L::Value) -> Borrowed<'a, L>;
        HandleAsk::provide[L: Label](label: L, value: L::Value) -> Provided<L>;
        HandleAsk::local[L: Label, F: FnOnce(&L::Value) -> L::Value](label: L, f: F) -> Local<L, F>;
        HandleTell::listen[L: Label<Value: Monoid>](label: L) -> Owned<Tell<L>>;
        Allow::allow[C: Markers]() -> Allowing<C>;
        WithIo::with_io[W: World](world: W) -> Surrounding<W>;
    }
}

impl<M: HasTask> GenericMethods for M {}
