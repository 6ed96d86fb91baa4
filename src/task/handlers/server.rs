//! The frame around a handler that has async methods.

use super::lock::{Lock, Survey};
use super::queue::Sharing;
use crate::computation::frame::{Handler, Teardown, leave_unchanged};
use crate::effects::cell::ValueCell;
use crate::effects::custom::{Holds, Lender, Release, ServedBy, Service, borrowed, borrowed_mut};
use crate::index::abort::Outcome;
use crate::index::effect::{EffectSet, Env};
use crate::index::seal::Permit;
use crate::index::visit::{Visit, Visited};
use crate::set::One;
use crate::task::loan::call::{Host, Loan, Server, View};
use crate::task::loan::sent::Vouched;
use alloc::rc::Rc;
use core::marker::PhantomData;

/// An effect with async operations.
pub trait Ordinary {
    /// The most that one of its other operations needs, if it has any.
    const NEEDS: Option<Sharing>;
}

/// An ordinary operation finds the handler free, because its computation waited for that.
impl<H, All: EffectSet, E: EffectSet, V: View<All, E>> Lender<H, E> for Server<H, All, V> {
    #[inline]
    fn exclusive<R>(&self, _: Permit, method: impl FnOnce(&mut H, Env<'_, E>) -> Outcome<R>) -> Outcome<R> {
        self.0.loan.with(|env| method(&mut borrowed_mut(&self.0.handler), V::part(&env)))
    }

    #[inline]
    fn shared<R>(&self, _: Permit, method: impl FnOnce(&H, Env<'_, E>) -> Outcome<R>) -> Outcome<R> {
        self.0.loan.with(|env| method(&borrowed(&self.0.handler), V::part(&env)))
    }
}

impl<H, E: EffectSet, V> Service for Server<H, E, V> {
    fn visit(&self, visit: &mut Visit<'_>) -> Visited {
        if let Visit::Trace(trail) = visit {
            trail.async_handlers += 1;
        }
        let Visit::Locks { is_shared_operation, survey } = visit else {
            return self.0.loan.with(|env| env.visit_behind(visit));
        };
        let (Some(most), Some(survey)) = (self.0.needs, survey.downcast_mut::<Survey>()) else {
            return Visited::Continue(());
        };
        let (sharing, mark) = (if *is_shared_operation { Sharing::Shared } else { most }, survey.mark());
        self.0.loan.with(|env| E::visit(env, &mut Visit::Locks { is_shared_operation: false, survey }))?;
        survey.add(&self.0.lock, sharing, mark);
        Visited::Continue(())
    }
}

/// The frame around a handler `H` of `X` that performs `E`.
pub struct Hosted<X, H, E>(pub(crate) Server<H, E>, PhantomData<fn() -> X>);

/// A destructor also makes the borrow checker keep the handler's borrows alive for the calls that end before it.
impl<X, H, E> Drop for Hosted<X, H, E> {
    fn drop(&mut self) {
        self.0.0.loan.recall();
    }
}

impl<X, H, E> Hosted<X, H, E> {
    pub(crate) fn new(handler: H, needs: Option<Sharing>) -> Self {
        let (handler, lock) = (ValueCell::new(handler), Lock::new(core::any::type_name::<X>()));
        Self(Server(Rc::new(Host { handler, lock, loan: Loan::new(), needs }), PhantomData), PhantomData)
    }
}

impl<X: Ordinary, H, E> Holds<H> for Hosted<X, H, E> {
    fn hold(handler: H) -> Self {
        Self::new(handler, X::NEEDS)
    }
}

impl<X, H, E> Release<H> for Hosted<X, H, E> {
    fn release(self) -> H {
        let last: Server<H, E> = self.0.share();
        drop(self);
        Rc::into_inner(last.0).expect("a call of this handler was leaked, and still borrows it").handler.into_inner()
    }
}

impl<X: ServedBy<Server<H, E>>, H, E: EffectSet> Handler for Hosted<X, H, E> {
    type Handles = One<X>;
    type Needs = E;

    #[inline(always)]
    fn serve<R>(&self, needs: Env<'_, E>, body: impl FnOnce(Env<'_, One<X>>) -> Outcome<R>) -> Outcome<R> {
        self.0.0.loan.lend(needs, || body(Env::one(X::erase(&self.0))))
    }

    fn teardown(&self) -> Option<Teardown> {
        Some(self.0.0.loan.teardown())
    }
}

impl<F: Handler, H> Handler for Vouched<F, H> {
    type Handles = F::Handles;
    type Needs = F::Needs;

    #[inline(always)]
    fn serve<R>(&self, needs: Env<'_, F::Needs>, body: impl FnOnce(Env<'_, F::Handles>) -> Outcome<R>) -> Outcome<R> {
        self.0.serve(needs, body)
    }

    #[inline(always)]
    fn teardown(&self) -> Option<Teardown> {
        self.0.teardown()
    }
}

impl<F: Release<H>, H> Release<H> for Vouched<F, H> {
    fn release(self) -> H {
        self.0.release()
    }
}

leave_unchanged! {
    [X, H, E] Hosted<X, H, E>;
    [F, H] Vouched<F, H>;
}
