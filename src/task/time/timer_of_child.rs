//! How `Timer` goes along to a child.
//!
//! It is not a shared effect, since a handler of it may borrow and may perform anything. So only this crate's handlers go
//! along. They perform nothing, and any thread can use them.

use super::timer::{SharedTimer, Timer};
use crate::computation::base::{Computation, finished};
use crate::computation::link::Linker;
use crate::effects::boxed::BoxHandler;
use crate::effects::inherit::{Inherit, InheritedEffect};
use crate::effects::serving::{Lender, ServedBy, Service, Serving};
use crate::index::abort::Outcome;
use crate::index::effect::{EffectSet, Env};
use crate::index::seal::Permit;
use crate::index::visit::{Trail, Visit};
use crate::set::{HNil, One};
use alloc::sync::Arc;

/// The way of [`Timer`] to a child.
pub enum AsSharedTimer {}

#[diagnostic::do_not_recommend]
impl InheritedEffect for Timer {
    type Way = AsSharedTimer;
}

fn trail(env: Env<'_, One<Timer>>) -> Trail {
    let mut trail = Trail::default();
    _ = EffectSet::visit(env, &mut Visit::Trace(&mut trail));
    trail
}

impl Inherit<Timer> for AsSharedTimer {
    type Owned = SharedTimer;

    fn capture(env: Env<'_, One<Timer>>) -> SharedTimer {
        // A handler with `forward` would pass the question on, and the child would then go past it.
        let timer = (trail(env).async_handlers == 1).then(|| finished(Timer::__inherit().run_in(env))).flatten();
        timer.expect(
            "a child, a deferred clean-up or the handler of a shared effect has the effect `Timer`, and the nearest \
             handler of that cannot go along: use `.with_runtime`, or handle `Timer` inside the child",
        )
    }

    fn is_relayed(env: Env<'_, One<Timer>>) -> bool {
        trail(env).is_relayed
    }

    fn view<R>(timer: &SharedTimer, body: impl FnOnce(Env<'_, One<Timer>>) -> R) -> R {
        body(Env::one(Timer::erase(&Serving::<SharedTimer, _>::new(timer))))
    }

    fn link<'h>(timer: &'h SharedTimer, linker: &mut impl Linker<'h>) {
        let table = linker.keep(Serving::<SharedTimer, _>::new(timer));
        let owner = linker.keep(|| Arc::clone(&timer.0) as Arc<dyn Send + Sync>);
        let methods = <Timer as ServedBy<BoxHandler<'static, Timer>, HNil>>::methods(Arc::as_ptr(&timer.0).cast_mut());
        linker.share::<Timer>(Timer::erase(table), methods, owner);
    }
}

impl Lender<SharedTimer, HNil> for &SharedTimer {
    fn exclusive<R>(&self, _: Permit, _: impl FnOnce(&mut SharedTimer, Env<'_, HNil>) -> Outcome<R>) -> Outcome<R> {
        unreachable!("every operation of `Timer` takes `&self`")
    }

    fn shared<R>(&self, _: Permit, method: impl FnOnce(&SharedTimer, Env<'_, HNil>) -> Outcome<R>) -> Outcome<R> {
        method(self, Env::EMPTY)
    }
}

impl Service for &SharedTimer {
    fn visit(&self, visit: &mut Visit<'_>) -> crate::index::visit::Visited {
        if let Visit::Trace(trail) = visit {
            trail.async_handlers += 1;
        }
        crate::index::visit::Visited::Continue(())
    }
}
