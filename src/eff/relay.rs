//! Evidence that follows a continuation.
//!
//! A paused computation holds its evidence on its own stack, but may be resumed under other handlers.
//! So that evidence only leads to a relay, which asks for the real one at each operation.

use super::evidence::{Abort, EffectSet, Env};
use super::place::{Placed, Slot};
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
}

impl<X: Placed> Slot<X::Value> for Relay<'_, One<X>> {
    fn read(&self, visit: &mut dyn FnMut(&X::Value)) {
        self.with(|env| X::place(env.only()).read(visit));
    }

    fn update(&self, visit: &mut dyn FnMut(&mut X::Value)) {
        self.with(|env| X::place(env.only()).update(visit));
    }

    fn write(&self, value: X::Value) {
        self.with(|env| X::place(env.only()).write(value));
    }

    fn throw(&self, value: X::Value) -> Abort {
        self.with(|env| X::place(env.only()).throw(value))
    }
}
