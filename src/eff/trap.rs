//! Where the value of an abort stays until the abort reaches its handler.
//!
//! A trap holds one value. An abort that waits for a clean-up therefore moves its value out of the way,
//! because the clean-up may throw to the same trap. It is *sheltered* on the stack if the wait is one
//! call, and *parked* on the heap if the wait spans a poll, a pause or an unwinding.

use super::evidence::{Abort, EffectSet, Env, Outcome};
use super::place::{Place, Slot};
use super::visit::Visit;
use core::cell::Cell;
#[cfg(feature = "std")]
use {
    super::visit::Visited,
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

impl<T> Slot<T> for Trap<T> {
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

    /// Runs `body`. If it aborts to some other handler, any value in the trap is stale.
    #[inline(always)]
    pub(crate) fn arm<R>(&self, body: impl FnOnce(&Place<'_, T>) -> Outcome<R>) -> Outcome<R> {
        let outcome = body(&Place::Slot(self));
        if matches!(outcome, Err(abort) if abort != Abort::to(self)) {
            self.thrown.set(None);
        }
        outcome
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
#[expect(clippy::box_collection, reason = "it is nearly always empty, and then takes one word")]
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
    pub(crate) fn serve(&self, slot: &dyn Slot<T>, visit: &mut Visit<'_>) -> Visited {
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

/// Runs `clean_up` while `abort`, which was thrown through `env`, waits. Gives the abort that goes on.
#[inline]
pub(crate) fn after_clean_up<E: EffectSet>(
    env: Env<'_, E>,
    mut abort: Abort,
    clean_up: impl FnOnce() -> Outcome<()>,
) -> Abort {
    let (mut clean_up, mut outcome) = (Some(clean_up), Ok(()));
    let mut run = || {
        if let Some(clean_up) = clean_up.take() {
            outcome = clean_up();
        }
        outcome.is_ok()
    };
    // An abort that has no value, such as a cancellation, finds no trap.
    if E::visit(env, &mut Visit::Shelter { abort: &mut abort, clean_up: &mut run }).is_continue() {
        run();
    }
    outcome.err().unwrap_or(abort)
}

/// The right to a parked value. Dropping it gives the value up.
#[cfg(feature = "std")]
#[derive(Default)]
pub struct Claim(Arc<()>);

/// An abort whose value is parked.
#[cfg(feature = "std")]
pub(crate) struct Parked {
    abort: Abort,
    claim: Option<Claim>,
}

#[cfg(feature = "std")]
impl Parked {
    /// Parks the value of `abort`, which was thrown through `env`.
    #[cold]
    pub(crate) fn new<E: EffectSet>(env: Env<'_, E>, abort: Abort) -> Self {
        let claim = Claim::default();
        let has_value = E::visit(env, &mut Visit::Park(abort, &claim)).is_break();
        Self { abort, claim: has_value.then_some(claim) }
    }

    #[cfg(feature = "continuations")]
    pub(crate) fn has_value(&self) -> bool {
        self.claim.is_some()
    }

    /// Throws the value again.
    #[cold]
    pub(crate) fn resume<E: EffectSet>(mut self, env: Env<'_, E>) -> Abort {
        let is_found =
            self.claim.is_none_or(|claim| E::visit(env, &mut Visit::Unpark(&claim, &mut self.abort)).is_break());
        assert!(is_found, "this continuation was ending with an error, and the handler of that error is not around it");
        self.abort
    }
}
