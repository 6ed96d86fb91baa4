//! Evidence that follows a continuation.
//!
//! A paused computation holds its evidence on its own stack, but may be resumed under other handlers.
//! So that evidence only leads to a relay, which asks for the real one at each operation.

use super::evidence::{Abort, EffectSet, Env};
use super::place::{Placed, Slot};
use super::trap::{Parked, Parking};
use super::visit::{Visit, Visited};
use crate::set::One;

/// Visits the evidence for `E` that is current at the time of the call.
pub struct Relay<'a, E: EffectSet>(pub(crate) &'a dyn Fn(&mut dyn FnMut(Env<'_, E>)));

impl<E: EffectSet> Clone for Relay<'_, E> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<E: EffectSet> Copy for Relay<'_, E> {}

impl<E: EffectSet> Relay<'_, E> {
    /// Calls `f` with the current evidence.
    #[inline]
    pub fn with<R>(self, f: impl FnOnce(Env<'_, E>) -> R) -> R {
        let (mut f, mut result) = (Some(f), None);
        (self.0)(&mut |env| result = f.take().map(|f| f(env)));
        result.expect("a relay visits its evidence")
    }

    /// Passes `visit` on. A clean-up may pause, so it cannot run while the current evidence is borrowed.
    pub(crate) fn pass_on(self, visit: &mut Visit<'_>) -> Visited {
        let Visit::Shelter { abort, clean_up } = visit else { return self.with(|env| E::visit(env, visit)) };
        let parked = self.with(|env| Parked::new(env, **abort));
        if !parked.has_value() {
            return Visited::Continue(());
        }
        if clean_up() {
            **abort = self.with(|env| parked.resume(env));
        }
        Visited::Break(())
    }
}

/// The place of a built-in effect inside a continuation. It parks values itself, so they move with the continuation.
pub(crate) struct RelayedPlace<'a, X: Placed>(Relay<'a, One<X>>, Parking<X::Value>);

impl<'a, X: Placed> RelayedPlace<'a, X> {
    pub(crate) fn new(relay: Relay<'a, One<X>>) -> Self {
        Self(relay, Parking::default())
    }
}

impl<X: Placed> Slot<X::Value> for RelayedPlace<'_, X> {
    fn read(&self, visit: &mut dyn FnMut(&X::Value)) {
        self.0.with(|env| X::place(env.only()).read(visit));
    }

    fn update(&self, visit: &mut dyn FnMut(&mut X::Value)) {
        self.0.with(|env| X::place(env.only()).update(visit));
    }

    fn write(&self, value: X::Value) {
        self.0.with(|env| X::place(env.only()).write(value));
    }

    fn throw(&self, value: X::Value) -> Abort {
        self.0.with(|env| X::place(env.only()).throw(value))
    }

    fn reclaim(&self, abort: Abort) -> Option<X::Value> {
        self.0.with(|env| X::place(env.only()).reclaim(abort))
    }

    fn visit(&self, visit: &mut Visit<'_>) -> Visited {
        self.1.serve(self, visit)
    }
}
