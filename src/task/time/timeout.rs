//! A limit on the time that work may take.

use super::timer::Timer;
use crate::index::abort::Outcome;
use crate::index::combine::Combine;
use crate::index::effect::EffectSet;
use crate::set::{One, Union};
use crate::task::awaitable::Awaitable;
use crate::task::body::step::awaited_whole;
use crate::task::combinators::chained::Unmade;
use crate::task::combinators::concurrent::TwoBranches;
use crate::task::computation::{Async, Task};
use crate::task::has_task::HasTask;
use crate::task::loan::converted::Converted;
use crate::task::poll::turn::Turn;
use alloc::boxed::Box;
use core::convert::Infallible;
use core::fmt::{self, Display, Formatter};
use core::marker::PhantomData;
use core::pin::Pin;
use core::task::Poll;
use core::time::Duration;
use pin_project_lite::pin_project;

impl Timer {
    /// Performs `work`, and cancels it after `limit`. Its clean-ups run before this ends.
    ///
    /// ```
    /// # use graded::{prelude::*, task::*}; use std::time::Duration; futures::executor::block_on(async {
    /// let slow = Timer::sleep(Duration::from_secs(60));
    /// assert_eq!(Timer::timeout(Duration::from_secs(1), slow).with_runtime(VirtualTime::new()).await, Err(TimedOut));
    /// # });
    /// ```
    pub fn timeout<M>(limit: Duration, work: M) -> Async<Limited<M, Union<M::Index, One<Self>>>>
    where
        M: Awaitable<Index: Combine<One<Self>>>,
    {
        let sleep: Sleep = Unmade::new((), |(), limit| Self::sleep(limit).boxed().task, Some(limit));
        let race = TwoBranches::new(
            Converted::new(work),
            sleep,
            |output, slept| output.is_some() || slept.is_some(),
            |output, slept| output.map(Ok).or(slept.map(|()| Err(TimedOut))),
        );
        Async { task: Limited::Live { race, index: PhantomData } }
    }
}

/// The sleep is in a box so that it has a name. It is made only if the work has to wait.
type Sleep = Unmade<(), Duration, Pin<Box<dyn Task<Effects = One<Timer>, Output = ()> + Send>>>;

pin_project! {
    /// The task of [`Timer::timeout`]. It has a name, so that rustc goes through it in few steps.
    #[project = LimitedParts]
    pub enum Limited<M: HasTask, E> {
        /// As in `Rooted`, this shows rustc the layout of the work first.
        Never { never: Infallible, work: M::Task },
        Live {
            #[pin]
            race: TwoBranches<Converted<M>, Sleep, M::Value, (), Result<M::Value, TimedOut>>,
            index: PhantomData<fn() -> E>,
        },
    }
}

impl<M: HasTask, E: EffectSet> Task for Limited<M, E> {
    type Effects = E;
    type Output = Result<M::Value, TimedOut>;
    awaited_whole!();

    fn poll_in(self: Pin<&mut Self>, turn: &mut Turn<'_>) -> Poll<Outcome<Self::Output>> {
        match self.project() {
            LimitedParts::Live { race, .. } => race.poll(turn),
            LimitedParts::Never { never, .. } => match *never {},
        }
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
