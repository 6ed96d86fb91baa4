//! The support for `#[effect(shared)]`.
//!
//! The evidence is an `Arc` of a table, which owns the handler and has captured what its methods perform. So it
//! borrows nothing from the frame, needs no lock, and can go to any thread.

use super::custom::{Holds, Release};
use super::inherit::{Inherit, Inheritable};
use super::joint::{Beside, Keeps, Members, Reach};
use super::serving::Lender;
use crate::computation::frame::{Handler, leave_unchanged};
#[cfg(feature = "async")]
use crate::computation::link::Linker;
use crate::index::abort::Outcome;
use crate::index::effect::{Effect, EffectSet, Env};
use crate::index::seal::Permit;
use crate::index::usage::Usage;
use crate::set::One;
use alloc::sync::Arc;
use core::cell::OnceCell;
use core::marker::PhantomData;

/// Evidence that leads to an `Arc` of `T`.
pub enum Access<'h, T: ?Sized> {
    /// It is this one.
    Fixed(&'h Arc<T>),
    /// It is inside a continuation, and may differ after each pause.
    Relayed(&'h dyn Fn() -> Arc<T>),
}

impl<T: ?Sized> Clone for Access<'_, T> {
    #[inline(always)]
    fn clone(&self) -> Self {
        *self
    }
}

impl<T: ?Sized> Copy for Access<'_, T> {}

impl<T: ?Sized> Access<'_, T> {
    /// The `Arc`.
    #[inline]
    pub fn share(self) -> Arc<T> {
        match self {
            Self::Fixed(table) => Arc::clone(table),
            Self::Relayed(current) => current(),
        }
    }

    /// Lends the `Arc` to `f`.
    #[inline]
    pub fn with<R>(self, f: impl FnOnce(&Arc<T>) -> R) -> R {
        let current;
        f(match self {
            Self::Fixed(table) => table,
            Self::Relayed(get) => {
                current = get();
                &current
            }
        })
    }
}

/// An effect whose evidence is an [`Access`].
pub trait SharedEffect: for<'h> Effect<Evidence<'h> = Access<'h, Self::Table>> + 'static {
    /// What that leads to.
    type Table: ?Sized + Send + Sync + 'static;
}

/// `Effect::forward` for one.
#[cfg(feature = "continuations")]
pub fn forward_shared<X: SharedEffect>(
    relay: crate::index::effect::Relay<'_, One<X>>,
    body: &mut dyn FnMut(Env<'_, One<X>>),
) {
    body(Env::one(Access::Relayed(&|| relay.with(|env| env.only().share()))));
}

/// How one goes along to a child.
pub enum ByArc {}

impl<X: SharedEffect> Inherit<X> for ByArc {
    type Owned = Arc<X::Table>;

    #[inline]
    fn capture(env: Env<'_, One<X>>) -> Arc<X::Table> {
        env.only().share()
    }

    #[inline]
    fn is_relayed(env: Env<'_, One<X>>) -> bool {
        matches!(env.only(), Access::Relayed(_))
    }

    #[inline]
    fn view<R>(table: &Arc<X::Table>, body: impl FnOnce(Env<'_, One<X>>) -> R) -> R {
        body(Env::one(Access::Fixed(table)))
    }

    #[cfg(feature = "async")]
    fn link<'h>(table: &'h Self::Owned, linker: &mut impl Linker<'h>) {
        linker.serve::<X>(Access::Fixed(table));
    }
}

/// A handler `H`, and the handlers of the effects `E` that its methods perform. `#[effect]` makes it a table.
pub struct WithOwnHandlers<H, E: Inheritable> {
    pub(crate) handler: Arc<H>,
    /// The chain for async methods, which `task` makes of `outer` at the first call.
    #[cfg(feature = "async")]
    pub(crate) chain: std::sync::OnceLock<alloc::boxed::Box<dyn core::any::Any + Send + Sync>>,
    pub(crate) outer: E::Owned,
}

impl<H, E: Inheritable> WithOwnHandlers<H, E> {
    fn new(handler: &Arc<H>, needs: Env<'_, E>) -> Arc<Self> {
        Arc::new(Self {
            handler: Arc::clone(handler),
            #[cfg(feature = "async")]
            chain: std::sync::OnceLock::new(),
            outer: E::capture(needs),
        })
    }

    /// The handler.
    #[inline]
    pub fn handler(&self) -> &H {
        &self.handler
    }
}

impl<H, E: Inheritable> Lender<H, E> for WithOwnHandlers<H, E> {
    fn exclusive<R>(&self, _: Permit, _: impl FnOnce(&mut H, Env<'_, E>) -> Outcome<R>) -> Outcome<R> {
        unreachable!("every operation of a shared effect takes `&self`")
    }

    #[inline]
    fn shared<R>(&self, _: Permit, method: impl FnOnce(&H, Env<'_, E>) -> Outcome<R>) -> Outcome<R> {
        E::view(&self.outer, |env| method(&self.handler, env))
    }
}

/// `WithOwnHandlers<H, E>` is a table of `Self`.
pub trait Tabled<H, E: Inheritable>: SharedEffect {
    /// Erases its type.
    fn table(bound: Arc<WithOwnHandlers<H, E>>) -> Arc<Self::Table>;
}

/// The frame around a handler `H` of the shared effect `X` that performs `E`.
pub struct SharedFrame<X: SharedEffect, H, E> {
    /// It is made when the frame is first entered.
    table: OnceCell<Arc<X::Table>>,
    handler: InArc<X, H>,
    effects: PhantomData<fn() -> E>,
}

impl<X: SharedEffect, H, E> Holds<H> for SharedFrame<X, H, E> {
    fn hold(handler: H) -> Self {
        Self { table: OnceCell::new(), handler: InArc::hold(handler), effects: PhantomData }
    }
}

impl<X: SharedEffect, H, E> Release<H> for SharedFrame<X, H, E> {
    fn release(self) -> H {
        drop(self.table);
        self.handler.release()
    }
}

impl<X: Tabled<H, E>, H, E: Inheritable> Handler for SharedFrame<X, H, E> {
    type Handles = One<X>;
    type Needs = E;

    #[inline]
    fn serve<R>(&self, needs: Env<'_, E>, body: impl FnOnce(Env<'_, One<X>>) -> Outcome<R>) -> Outcome<R> {
        Self::reach(&self.handler, &self.table, needs, body)
    }

    #[cfg(feature = "async")]
    fn link<'h, K: Linker<'h>>(&'h self, needs: K::Chain, linker: &mut K) {
        let site = linker.site("", <Self as Reach<InArc<X, H>>>::USAGE, needs);
        <Self as Reach<_>>::link(&self.handler, &self.table, needs, site, linker);
    }
}

leave_unchanged!([X: SharedEffect, H, E] SharedFrame<X, H, E>;);

/// The keeper for shared effects, and its store for a handler `H` of `X`.
pub struct InArc<X = (), H = ()>(Arc<H>, PhantomData<fn() -> X>);

impl Beside<InArc> for InArc {
    type Keeper = InArc;
}

impl<X, H> Keeps<X, H> for InArc {
    type HandlerPlace = InArc<X, H>;
}

impl<X, H> Holds<H> for InArc<X, H> {
    fn hold(handler: H) -> Self {
        Self(Arc::new(handler), PhantomData)
    }
}

impl<X, H> Release<H> for InArc<X, H> {
    fn release(self) -> H {
        Arc::into_inner(self.0).unwrap_or_else(|| {
            panic!(
                "a child or a guard still has the handler of `{}`, so `handle_with` cannot give it back: \
                 put `task::scope` around the work",
                core::any::type_name::<X>()
            )
        })
    }
}

impl<X: SharedEffect, H, E: EffectSet> Members for SharedFrame<X, H, E> {
    type Served = One<X>;
    type Performed = E;
    type Keeper = InArc;
    type State = OnceCell<Arc<X::Table>>;
}

impl<X: Tabled<H, E>, All, H, E: Inheritable> Reach<InArc<All, H>> for SharedFrame<X, H, E> {
    const USAGE: Usage = Usage { ordinary: None, waiting: None };

    #[inline]
    fn reach<R>(
        handler: &InArc<All, H>,
        table: &Self::State,
        needs: Env<'_, E>,
        body: impl FnOnce(Env<'_, One<X>>) -> Outcome<R>,
    ) -> Outcome<R> {
        let bind = || X::table(WithOwnHandlers::new(&handler.0, needs));
        let is_relayed = table.get().is_none() && E::is_relayed(needs);
        body(Env::one(if is_relayed { Access::Relayed(&bind) } else { Access::Fixed(table.get_or_init(bind)) }))
    }

    #[cfg(feature = "async")]
    fn link<'h, K: Linker<'h>>(
        handler: &'h InArc<All, H>,
        table: &'h Self::State,
        needs: K::Chain,
        _: K::Site,
        linker: &mut K,
    ) where
        Self: 'h,
    {
        let table = table.get_or_init(|| X::table(WithOwnHandlers::new(&handler.0, E::gather(needs))));
        linker.serve::<X>(Access::Fixed(table));
    }
}

/// What the default of a method does that has a default body. The operation runs that body, and does not come here.
#[cold]
pub fn default_is_not_a_method(operation: &str) -> ! {
    panic!("the default body of `{operation}` is not a method of the handler, since the effect is shared: perform it")
}
