//! Helpers for the few things that tasks share across threads.

use core::task::Waker;
use std::sync::{Mutex, MutexGuard, PoisonError};

/// A mutex that guards no invariant, so a panic under it does no harm.
pub(crate) fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Stores `waker`, unless the one that is there wakes the same task.
pub(crate) fn keep_waker(place: &mut Option<Waker>, waker: &Waker) {
    if !place.as_ref().is_some_and(|known| known.will_wake(waker)) {
        *place = Some(waker.clone());
    }
}
