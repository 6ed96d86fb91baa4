//! Computations as iterators.

use super::fiber::{Continuation, Step};
use super::pause::{DEFAULT_STACK_SIZE, PauseOn};
use super::yielding::{Yield, YieldCall};
use crate::computation::base::{BoxEff, Computation};
use crate::index::combine::Handled;
use crate::index::removal::{Retain, Without};
use crate::set::{HNil, One};
use core::iter::FusedIterator;

/// An iterator over what a computation yields. Nothing runs until the first call of `next`.
///
/// ```
/// use graded::control::{Generator, Yield};
/// use graded::prelude::*;
///
/// #[effectful(Yield<u32>)]
/// fn powers(base: u32) {
///     let mut power = 1;
///     loop {
///         Yield::value(power).perform();
///         power *= base;
///     }
/// }
///
/// assert!(Generator::new(powers(3)).take(4).eq([1, 3, 9, 27]));
/// ```
#[must_use = "an iterator does nothing until it is consumed"]
pub struct Generator<'k, T> {
    start: Option<BoxEff<'k, HNil, Step<'k, Yield<T>, HNil, ()>>>,
    paused: Option<Continuation<'k, Yield<T>, (), HNil, ()>>,
}

impl<'k, T: 'k> Generator<'k, T> {
    /// The iterator for `computation`, whose other effects have been handled. Its output is dropped.
    ///
    /// # Panics
    ///
    /// At the first call of `next`, if the system gives no stack.
    pub fn new<M>(computation: M) -> Self
    where
        M: Computation<Effects: Without<Yield<T>, Rest: Handled>> + 'k,
    {
        Self::with_stack(computation, DEFAULT_STACK_SIZE)
    }

    /// As [`new`](Self::new), on a stack of `bytes`.
    ///
    /// ```
    /// # use graded::{control::*, prelude::*};
    /// assert!(Generator::with_stack(Yield::value(1), 256 << 10).eq([1]));
    /// ```
    ///
    /// # Panics
    ///
    /// At the first call of `next`, if the system gives no stack.
    pub fn with_stack<M>(computation: M, bytes: usize) -> Self
    where
        M: Computation<Effects: Without<Yield<T>, Rest: Handled>> + 'k,
    {
        let yielding = crate::computation::body::block::<One<Yield<T>>, _, _>(move |env| {
            computation.run_in(M::Effects::restore(&env.shorten(), crate::EffectSet::empty())).map(drop)
        });
        Self { start: Some(yielding.pause_on_stack(Yield, bytes).boxed()), paused: None }
    }
}

impl<T> Iterator for Generator<'_, T> {
    type Item = T;

    // Out of line, it would return after each switch of stacks, which the processor mispredicts.
    #[inline(always)]
    fn next(&mut self) -> Option<T> {
        let step = match self.paused.take() {
            Some(k) => k.resume(()).run(),
            None => self.start.take()?.run(),
        };
        let Step::Paused(YieldCall::Value(value, k)) = step else { return None };
        // The slot is empty. Saying so keeps a call of its destructor out of the loop.
        core::mem::forget(self.paused.replace(k));
        Some(value)
    }
}

impl<T> FusedIterator for Generator<'_, T> {}
