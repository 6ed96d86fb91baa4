//! Evidence that follows a continuation.
//!
//! A paused computation holds its evidence on its own stack, but may be resumed under other handlers.
//! So that evidence only leads to a relay, which asks for the real one at each operation.

use super::storage::{Indirect, Stored};
use super::trap::Parking;
use crate::computation::clean_up::Parked;
use crate::index::abort::Abort;
use crate::index::effect::{EffectSet, Relay};
use crate::index::visit::{Visit, Visited};
use crate::set::One;

/// The place of a built-in effect inside a continuation. It parks values itself, so they move with the continuation.
pub(crate) struct RelayedStorage<'a, X: Stored>(Relay<'a, One<X>>, Parking<X::Value>);

impl<'a, X: Stored> RelayedStorage<'a, X> {
    pub(crate) fn new(relay: Relay<'a, One<X>>) -> Self {
        Self(relay, Parking::default())
    }
}

impl<X: Stored> Indirect<X::Value> for RelayedStorage<'_, X> {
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

    fn is_relayed(&self) -> bool {
        true
    }

    fn visit(&self, visit: &mut Visit<'_>) -> Visited {
        self.1.serve(self, visit)
    }
}

impl<E: EffectSet> Relay<'_, E> {
    /// Passes `visit` on. A clean-up may pause, so it cannot run while the current evidence is borrowed.
    pub(crate) fn pass_on(self, visit: &mut Visit<'_>) -> Visited {
        #[cfg(feature = "async")]
        if let Visit::Trace(trail) = visit {
            trail.is_relayed = true;
        }
        let Visit::Shelter { abort, clean_up } = visit else { return self.with(|env| E::visit(env, visit)) };
        let parked = self.with(|env| Parked::new(&env, **abort));
        if !parked.has_value() {
            return Visited::Continue(());
        }
        if clean_up() {
            **abort = self.with(|env| parked.resume(&env));
        }
        Visited::Break(())
    }
}
