//! Where the value of an abort stays until the abort reaches its handler.

use super::storage::{Indirect, Storage};
use crate::index::abort::{Abort, Outcome};
use core::cell::Cell;
#[cfg(feature = "std")]
use {
    crate::index::visit::{Claim, Visit, Visited},
    std::boxed::Box,
    std::sync::{Arc, Weak},
    std::vec::Vec,
};

/// The slot in which an abort leaves its value.
pub(crate) struct Trap<T> {
    thrown: Cell<Option<T>>,
    #[cfg(feature = "std")]
    parked: Parking<T>,
}

impl<T> Indirect<T> for Trap<T> {
    #[inline]
    fn throw(&self, value: T) -> Abort {
        self.thrown.set(Some(value));
        Abort::to(self)
    }

    fn reclaim(&self, abort: Abort) -> Option<T> {
        if abort == Abort::to(self) { self.thrown.take() } else { None }
    }

    #[cfg(feature = "std")]
    fn visit(&self, visit: &mut Visit<'_>) -> Visited {
        self.parked.serve(self, visit)
    }
}

impl<T> Trap<T> {
    #[inline(always)]
    pub(crate) fn new() -> Self {
        Self {
            thrown: Cell::new(None),
            #[cfg(feature = "std")]
            parked: Parking::default(),
        }
    }

    /// The place that throws to this trap.
    #[inline(always)]
    pub(crate) fn place(&self) -> Storage<'_, T> {
        Storage::Indirect(self)
    }

    /// Runs `body`, which may throw to this trap.
    #[inline(always)]
    pub(crate) fn arm<R>(&self, body: impl FnOnce(&Storage<'_, T>) -> Outcome<R>) -> Outcome<R> {
        let outcome = body(&self.place());
        if let Err(abort) = outcome {
            self.arrives(abort);
        }
        outcome
    }

    /// Notes that `abort` has come this far. If it is for some other handler, any value in the trap is stale.
    #[inline(always)]
    pub(crate) fn arrives(&self, abort: Abort) {
        if abort != Abort::to(self) {
            self.thrown.set(None);
        }
    }

    /// The value, or what was thrown.
    ///
    /// A value that is still parked has a paused clean-up in its way. This is its last chance to arrive.
    #[inline(always)]
    pub(crate) fn spring<A>(self, outcome: Outcome<A>) -> Outcome<Result<A, T>> {
        match outcome {
            Ok(value) => {
                #[cfg(feature = "std")]
                if let Some(waiting) = self.parked.0.into_inner().and_then(|parked| last_claimed(*parked)) {
                    return Ok(Err(waiting));
                }
                Ok(Ok(value))
            }
            Err(abort) => self.thrown.into_inner().map(Err).ok_or(abort),
        }
    }
}

/// Parked values, each with its claim.
#[cfg(feature = "std")]
// It is nearly always empty, and as a box takes one word.
pub(crate) struct Parking<T>(Cell<Option<Box<Vec<(Weak<()>, T)>>>>);

#[cfg(feature = "std")]
impl<T> Default for Parking<T> {
    #[inline(always)]
    fn default() -> Self {
        Self(Cell::new(None))
    }
}

#[cfg(feature = "std")]
impl<T> Parking<T> {
    /// Parks a value that was thrown to `slot`, or throws one to it again.
    pub(crate) fn serve(&self, slot: &dyn Indirect<T>, visit: &mut Visit<'_>) -> Visited {
        match visit {
            Visit::Park(abort, claim) => slot.reclaim(*abort).map(|value| self.park(claim, value)),
            Visit::Unpark(claim, abort) => self.unpark(claim).map(|value| **abort = slot.throw(value)),
            _ => None,
        }
        .map_or(Visited::Continue(()), Visited::Break)
    }

    fn park(&self, claim: &Claim, value: T) {
        let mut parked = self.0.take().unwrap_or_default();
        parked.retain(|(holder, _)| holder.strong_count() > 0);
        parked.push((Arc::downgrade(&claim.0), value));
        self.0.set(Some(parked));
    }

    fn unpark(&self, claim: &Claim) -> Option<T> {
        let mut parked = self.0.take()?;
        let position = parked.iter().position(|(holder, _)| holder.as_ptr() == Arc::as_ptr(&claim.0));
        let value = position.map(|position| parked.remove(position).1);
        self.0.set(Some(parked));
        value
    }
}

#[cfg(feature = "std")]
#[cold]
fn last_claimed<T>(parked: Vec<(Weak<()>, T)>) -> Option<T> {
    parked.into_iter().rfind(|(holder, _)| holder.strong_count() > 0).map(|(_, value)| value)
}
