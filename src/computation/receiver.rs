//! Tells a step in a closure from a call of the user's own method `perform`, which only rustc can do.
//!
//! The call stays a method call. On a computation it reaches a method here, which gives the computation back. On
//! anything else it reaches the user's method, and the result becomes a step that does nothing.

use super::install::Handleable;
use super::probe::{Probe, Unmatched};
use super::pure::{Pure, pure};

/// The receiver is a computation, or its type is not known yet.
#[derive(Clone, Copy)]
pub struct IsStep;

/// The receiver is something else.
#[derive(Clone, Copy)]
pub struct IsOwn;

/// A computation on its way through the method call.
pub struct Passing<M>(M);

/// For a receiver that the user's method may only borrow. It takes `self`, so rustc finds it before the stub
/// `Computation::perform`, and it is imported only around the call.
pub trait PerformInPlace: Handleable {
    /// Passes the computation on.
    #[inline(always)]
    fn perform(self) -> Passing<Self> {
        Passing(self)
    }
}

impl<M: Handleable> PerformInPlace for M {}

impl<M> Passing<M> {
    /// For a receiver whose type may not be known yet, so that no method of its own can be called.
    #[inline(always)]
    pub fn perform(self) -> Self {
        self
    }
}

impl<M: Handleable> Probe<M> {
    /// What a receiver is.
    #[inline(always)]
    pub fn receiver(&self) -> IsStep {
        IsStep
    }
}

impl<M> Probe<Passing<M>> {
    /// What the receiver was, from the result of the call.
    #[inline(always)]
    pub fn result(&self) -> IsStep {
        IsStep
    }
}

impl<T> Unmatched<T> {
    /// As on a [`Probe`].
    #[inline(always)]
    pub fn receiver(&self) -> IsOwn {
        IsOwn
    }

    /// As on a [`Probe`].
    #[inline(always)]
    pub fn result(&self) -> IsOwn {
        IsOwn
    }
}

impl IsStep {
    /// What to call `perform` on.
    #[inline(always)]
    pub fn before<M>(self, receiver: M) -> Passing<M> {
        Passing(receiver)
    }

    /// The step, from the result of that call.
    #[inline(always)]
    pub fn after<M>(self, result: Passing<M>) -> M {
        result.0
    }
}

impl IsOwn {
    /// As for a step.
    #[inline(always)]
    pub fn before<T>(self, receiver: T) -> T {
        receiver
    }

    /// As for a step.
    #[inline(always)]
    pub fn after<A>(self, result: A) -> Pure<A> {
        pure(result)
    }
}
