//! An abort that is unwinding out of a closure.
//!
//! The payload only makes the stack unwind. The abort itself is recorded with its body, so code that catches the
//! payload and drops it cannot lose the abort.

use super::clean_up::Parked;
use super::last_words::{self, InFlight};
use crate::index::abort::Abort;
use core::any::Any;
use core::cell::Cell;
use std::boxed::Box;
use std::panic::resume_unwind;
use std::sync::{Arc, Mutex, PoisonError};
use std::vec::Vec;

/// An unwinding that this crate is about to start, or has stopped.
pub(crate) enum Leaving {
    /// For the ordinary body with this name. The abort is out of its slot for now, so the body's steps still run.
    Ordinary(Abort, AbortSlot, Option<Parked>),
    /// For the async body with this number, which has recorded the abort. The function lets that body's steps run.
    #[cfg(feature = "async")]
    Async(u64, fn(&mut dyn FnMut())),
}

/// Where the abort is while the stack unwinds.
#[derive(Clone, Default)]
pub(crate) struct AbortSlot(Arc<Mutex<Option<Parked>>>);

impl AbortSlot {
    fn replace(&self, abort: Option<Parked>) -> Option<Parked> {
        core::mem::replace(&mut self.0.lock().unwrap_or_else(PoisonError::into_inner), abort)
    }
}

struct Payload(Leaving, InFlight);

impl Leaving {
    #[cold]
    pub(crate) fn unwind(mut self) -> ! {
        match &mut self {
            Self::Ordinary(_, slot, abort) => _ = slot.replace(abort.take()),
            #[cfg(feature = "async")]
            Self::Async(..) => {}
        }
        resume_unwind(Box::new(Payload(self, InFlight::new())))
    }

    /// The unwinding that was caught. A panic goes on.
    #[cold]
    pub(super) fn from_payload(payload: Box<dyn Any + Send>) -> Self {
        let Payload(mut leaving, _) = *payload.downcast().unwrap_or_else(|panic| resume_unwind(panic));
        match &mut leaving {
            Self::Ordinary(_, slot, abort) => *abort = slot.replace(None),
            #[cfg(feature = "async")]
            Self::Async(..) => {}
        }
        leaving
    }
}

/// The slots of the aborts that have left the closures of one ordinary body.
pub(crate) struct Departures {
    slots: Cell<Vec<AbortSlot>>,
    /// Whether it has any. Every step asks.
    has_slots: Cell<bool>,
    /// Whether the whole body runs in a destructor of an unwinding, which its aborts do not leave.
    began_in_unwinding: bool,
}

impl Departures {
    #[inline(always)]
    pub(super) fn new() -> Self {
        Self { slots: Cell::default(), has_slots: Cell::new(false), began_in_unwinding: std::thread::panicking() }
    }

    /// Sends `abort` to the body named `body`.
    #[cold]
    pub(super) fn leave(&self, body: Abort, abort: Parked) -> ! {
        if !self.began_in_unwinding {
            last_words::if_unwinding();
        }
        let (mut slots, slot) = (self.slots.take(), AbortSlot::default());
        slots.push(slot.clone());
        self.keep(slots);
        Leaving::Ordinary(body, slot, Some(abort)).unwind()
    }

    /// Takes the last abort that other code has caught on its way, if there is one.
    #[inline(always)]
    pub(super) fn intercepted(&self) -> Option<Parked> {
        if self.has_slots.get() { self.search() } else { None }
    }

    #[cold]
    fn search(&self) -> Option<Parked> {
        // An abort that is still unwinding has not been caught, and the destructors on its way may perform.
        if std::thread::panicking() && !self.began_in_unwinding {
            return None;
        }
        let mut slots = self.slots.take();
        let last = slots.iter().fold(None, |earlier, slot| slot.replace(None).or(earlier));
        slots.retain(|slot| Arc::strong_count(&slot.0) > 1);
        self.keep(slots);
        last
    }

    fn keep(&self, slots: Vec<AbortSlot>) {
        self.has_slots.set(!slots.is_empty());
        self.slots.set(slots);
    }
}
