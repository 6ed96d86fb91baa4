//! A limit on the time that work may take.

use super::timer::Timer;
use crate::computation::install::Handleable;
use crate::index::abort::Outcome;
use crate::index::combine::Combine;
use crate::index::effect::EffectSet;
use crate::set::{One, Union};
use crate::task::awaitable::Awaitable;
use crate::task::body::listing::TaskOf;
use crate::task::body::step::Performing;
use crate::task::combinators::chained::Unmade;
use crate::task::combinators::concurrent::TwoBranches;
use crate::task::computation::{Async, Task};
use crate::task::has_task::HasTask;
use crate::task::loan::converted::Converted;
use crate::task::poll::standing::Standing;
use crate::task::poll::turn::Turn;
use alloc::boxed::Box;
use core::convert::Infallible;
use core::fmt::{self, Display, Formatter};
use core::marker::PhantomData;
use core::pin::Pin;
use core::task::{Context, Poll};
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
    pub fn timeout<M>(
        limit: Duration,
        work: M,
    ) -> Async<
        impl TaskOf<
            ListOf<M>,
            Effects = WithTimer<M>,
            Output = Result<M::Value, TimedOut>,
            Block = LimitedStep<M, WithTimer<M>>,
        >,
    >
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
        Async { task: Limited { race, index: PhantomData } }
    }
}

/// The sleep is in a box so that it has a name. It is made only if the work has to wait.
type Sleep = Unmade<(), Duration, Pin<Box<dyn Task<Effects = One<Timer>, Output = ()> + Send>>>;

type WithTimer<M> = Union<<M as Handleable>::Index, One<Timer>>;

type ListOf<M> = <WithTimer<M> as EffectSet>::Listed;

pin_project! {
    /// The task of [`Timer::timeout`].
    pub struct Limited<M: HasTask, E> {
        #[pin]
        race: TwoBranches<Converted<M>, Sleep, M::Value, (), Result<M::Value, TimedOut>>,
        index: PhantomData<fn() -> E>,
    }
}

impl<M: HasTask, E: EffectSet> Task for Limited<M, E> {
    type Effects = E;
    type Output = Result<M::Value, TimedOut>;
    type Kind = ();
    type Block = LimitedStep<M, E>;

    fn into_block(self, standing: Standing) -> (Self::Block, Option<u64>) {
        (LimitedStep::Live { step: Performing::new(self, standing) }, None)
    }

    fn poll_in(self: Pin<&mut Self>, turn: &mut Turn<'_>) -> Poll<Outcome<Self::Output>> {
        self.project().race.poll(turn)
    }
}

pin_project! {
    /// What a step awaits for a timeout. It has a name, so that rustc goes through it in few steps.
    #[project = LimitedParts]
    pub enum LimitedStep<M: HasTask, E> {
        /// As in `Rooted`, this shows rustc the layout of the work first.
        Never { never: Infallible, work: M::Task },
        Live { #[pin] step: Performing<Limited<M, E>> },
    }
}

impl<M: HasTask, E: EffectSet> Future for LimitedStep<M, E> {
    type Output = Result<M::Value, TimedOut>;

    fn poll(self: Pin<&mut Self>, cx: &mut Context<'_>) -> Poll<Self::Output> {
        match self.project() {
            LimitedParts::Live { step } => step.poll(cx),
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
