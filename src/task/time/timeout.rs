//! A limit on the time that work may take.

use super::timer::Timer;
use crate::index::combine::Combine;
use crate::set::{One, Union};
use crate::task::awaitable::Awaitable;
use crate::task::combinators::concurrent::race;
use crate::task::computation::{Async, Task};
use crate::task::loan::converted::as_async;
use core::fmt::{self, Display, Formatter};
use core::time::Duration;

impl Timer {
    /// Performs `work`, and cancels it after `limit`. Its clean-ups run before this ends.
    ///
    /// ```
    /// # use graded::{prelude::*, task::*}; use std::time::Duration; futures::executor::block_on(async {
    /// let slow = Timer::sleep(Duration::from_secs(60));
    /// assert_eq!(Timer::timeout(Duration::from_secs(1), slow).with_runtime(VirtualTime::new()).await, Err(TimedOut));
    /// # });
    /// ```
    pub fn timeout<M>(
        limit: Duration,
        work: M,
    ) -> Async<impl Task<Effects = Union<M::Index, One<Self>>, Output = Result<M::Value, TimedOut>>>
    where
        M: Awaitable<Index: Combine<One<Self>>>,
    {
        race(as_async(work).map(Ok), Self::sleep(limit).map(|()| Err(TimedOut)))
    }
}

/// The error of [`Timer::timeout`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TimedOut;

impl Display for TimedOut {
    fn fmt(&self, formatter: &mut Formatter<'_>) -> fmt::Result {
        formatter.write_str("timed out")
    }
}

impl core::error::Error for TimedOut {}
