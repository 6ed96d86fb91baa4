//! The evidence for a user's effect: a table of its ordinary operations, in front of a handler.
//!
//! `#[effect]` implements the table once, for [`Serving`] with any [`Lender`]. The lender says where the handler is,
//! and where its methods get their own evidence.

use super::cell::ValueCell;
#[cfg(feature = "async")]
use crate::computation::link::{Linker, Methods, Site};
use crate::index::abort::Outcome;
use crate::index::effect::{Effect, EffectSet, Env};
use crate::index::seal::Permit;
#[cfg(feature = "async")]
use crate::index::usage::Sharing;
use crate::index::usage::Usage;
use crate::index::visit::{Visit, Visited};
use crate::set::One;
use core::cell::{Ref, RefMut};
use core::marker::PhantomData;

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

/// Lends the handler `H`, and the evidence for `E`, to one of its methods.
pub trait Lender<H, E: EffectSet> {
    /// Runs a `&mut self` method.
    fn exclusive<R>(&self, permit: Permit, method: impl FnOnce(&mut H, Env<'_, E>) -> Outcome<R>) -> Outcome<R>;
    /// Runs a `&self` method.
    fn shared<R>(&self, permit: Permit, method: impl FnOnce(&H, Env<'_, E>) -> Outcome<R>) -> Outcome<R>;
}

/// The table in front of a handler `H`, which `L` lends.
pub struct Serving<H, L>(pub L, PhantomData<fn() -> H>);

impl<H, L> Serving<H, L> {
    #[inline(always)]
    pub(crate) fn new(lender: L) -> Self {
        Self(lender, PhantomData)
    }
}

impl<H, L: Service> Service for Serving<H, L> {
    #[inline]
    fn visit(&self, visit: &mut Visit<'_>) -> Visited {
        self.0.visit(visit)
    }
}

/// `H` is a handler of `Self`, and its methods perform `E`.
pub trait ServedBy<H, E: EffectSet>: Effect {
    /// How the operations take the handler.
    const USAGE: Usage;

    /// Erases the table's type.
    fn erase<'h, L: Lender<H, E> + Service>(table: &'h Serving<H, L>) -> Self::Evidence<'h>
    where
        Self: 'h;

    /// The async methods of the handler at this address, if the effect has any.
    #[cfg(feature = "async")]
    fn methods(_: *mut H) -> Option<Methods> {
        None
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
pub(crate) fn handler_is_busy() -> ! {
    panic!("a closure performed an operation whose handler is in use: perform it before or after that call")
}

/// The lender around an ordinary computation, which has the evidence at hand.
struct WithEvidence<'h, X, H, E: EffectSet> {
    handler: &'h ValueCell<H>,
    env: Env<'h, E>,
    effect: PhantomData<fn() -> X>,
}

impl<X, H, E: EffectSet> Lender<H, E> for WithEvidence<'_, X, H, E> {
    #[inline(always)]
    fn exclusive<R>(&self, _: Permit, method: impl FnOnce(&mut H, Env<'_, E>) -> Outcome<R>) -> Outcome<R> {
        method(&mut borrowed_mut(self.handler), self.env)
    }

    #[inline(always)]
    fn shared<R>(&self, _: Permit, method: impl FnOnce(&H, Env<'_, E>) -> Outcome<R>) -> Outcome<R> {
        method(&borrowed(self.handler), self.env)
    }
}

impl<X: ServedBy<H, E>, H, E: EffectSet> Service for WithEvidence<'_, X, H, E> {
    #[inline]
    fn visit(&self, visit: &mut Visit<'_>) -> Visited {
        #[cfg(feature = "async")]
        if let Visit::Trace(trail) = visit {
            trail.async_handlers += u32::from(X::USAGE.waiting.is_some());
        }
        self.env.visit_behind(visit)
    }
}

/// Calls `body` with evidence that leads to `handler`.
#[inline(always)]
pub(crate) fn serve<X: ServedBy<H, E>, H, E: EffectSet, R>(
    handler: &ValueCell<H>,
    needs: Env<'_, E>,
    body: impl FnOnce(Env<'_, One<X>>) -> Outcome<R>,
) -> Outcome<R> {
    body(Env::one(X::erase(&Serving::new(WithEvidence::<X, H, E> {
        handler,
        env: needs.shorten(),
        effect: PhantomData,
    }))))
}

/// The lender around async work, which looks the evidence up at each call.
#[cfg(feature = "async")]
struct AtSite<'h, H, E, S> {
    handler: &'h ValueCell<H>,
    site: S,
    effects: PhantomData<&'h E>,
}

#[cfg(feature = "async")]
impl<'h, H, E: EffectSet, S: Site<'h>> Lender<H, E> for AtSite<'h, H, E, S> {
    #[inline]
    fn exclusive<R>(&self, _: Permit, method: impl FnOnce(&mut H, Env<'_, E>) -> Outcome<R>) -> Outcome<R> {
        self.site.hold(Sharing::Exclusive, || method(&mut borrowed_mut(self.handler), E::gather(self.site.needs())))
    }

    #[inline]
    fn shared<R>(&self, _: Permit, method: impl FnOnce(&H, Env<'_, E>) -> Outcome<R>) -> Outcome<R> {
        self.site.hold(Sharing::Shared, || method(&borrowed(self.handler), E::gather(self.site.needs())))
    }
}

#[cfg(feature = "async")]
impl<'h, H, E: EffectSet, S: Site<'h>> Service for AtSite<'h, H, E, S> {
    fn visit(&self, visit: &mut Visit<'_>) -> Visited {
        self.site.visit(visit, &|visit| E::gather(self.site.needs()).visit_behind(visit))
    }
}

/// Adds `handler` to the chain of async work.
#[cfg(feature = "async")]
pub(crate) fn host<'h, X: ServedBy<H, E> + 'h, H, E: EffectSet + 'h, K: Linker<'h>>(
    handler: &'h ValueCell<H>,
    site: K::Site,
    linker: &mut K,
) {
    let table = linker.keep(Serving::new(AtSite { handler, site, effects: PhantomData }));
    linker.host::<X>(X::erase(table), X::methods(handler.as_ptr()), site);
}
