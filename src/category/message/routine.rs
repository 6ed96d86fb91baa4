//! Effectful functions as values that threads can share.

use super::immutable::Immutable;
use crate::computation::base::BoxEff;
use crate::index::categories::Rt;
use crate::poly::lacks::Lacks;

/// An effectful function from `T` to `A` that can be part of a message or a global.
///
/// It captures nothing, and its index `E` has no run-time effect. It may touch the OS.
///
/// ```
/// # use graded::{message::Routine, prelude::*};
/// let double: Routine<u8, Effects![], u8> = Routine::new(|n| pure(n * 2).boxed());
/// assert_eq!(std::thread::spawn(move || double.call(4).run()).join().unwrap(), 8);
/// ```
pub struct Routine<T, E, A>(fn(T) -> BoxEff<'static, E, A>);

impl<T, E, A> Routine<T, E, A> {
    /// Wraps `function`, such as `|n| report(n).boxed()`.
    pub const fn new(function: fn(T) -> BoxEff<'static, E, A>) -> Self
    where
        E: Lacks<Rt>,
    {
        Self(function)
    }

    /// The computation that calls it.
    pub fn call(&self, argument: T) -> BoxEff<'static, E, A> {
        (self.0)(argument)
    }
}

#[diagnostic::do_not_recommend]
impl<T, E, A> Immutable for Routine<T, E, A> {}
