//! The outermost scope, and the two runtimes.

use super::effect::Spawn;
use super::group::Owner;
#[cfg(feature = "tokio")]
use super::group::{Executor, Job};
use super::scope::{ScopeTask, WithoutSpawn};
use super::simulation::Simulation;
use crate::index::abort::Outcome;
use crate::index::combine::Combine;
use crate::index::removal::Without;
use crate::set::{HNil, Union};
use crate::task::body::step::awaited_whole;
use crate::task::computation::{Async, Task};
use crate::task::poll::turn::Turn;
#[cfg(feature = "tokio")]
use crate::task::time::timer::TokioTimer;
use crate::task::time::timer::{SharedTimer, Timer};
use crate::task::time::virtual_time::VirtualTime;
#[cfg(feature = "tokio")]
use alloc::sync::Arc;
use core::pin::Pin;
use core::task::Poll;
use pin_project_lite::pin_project;

/// What runs children and keeps time: `Tokio` in production, and [`VirtualTime`] in tests. No other type is one.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a runtime",
    note = "use `Tokio::new()`, from the `tokio` feature, or `VirtualTime::new()`"
)]
pub trait Runtime: Send + Sync + Clone + 'static {
    #[doc(hidden)]
    fn into_parts(self) -> (SharedTimer, Driver);
}

/// Who polls the children.
pub enum Driver {
    #[cfg(feature = "tokio")]
    Tokio,
    Virtual(Simulation),
}

/// The runtime that gives children to tokio, and handles [`Timer`] as [`TokioTimer`] does. It needs the `tokio` feature.
///
/// # Panics
///
/// The work panics if it is first polled outside a tokio runtime. A sleep panics on one that was built without timers.
#[cfg(feature = "tokio")]
#[derive(Clone, Copy, Debug, Default)]
pub struct Tokio(TokioTimer);

#[cfg(feature = "tokio")]
impl Tokio {
    /// A runtime whose [`Timer::elapsed`] starts now.
    pub fn new() -> Self {
        Self::default()
    }
}

#[cfg(feature = "tokio")]
#[diagnostic::do_not_recommend]
impl Runtime for Tokio {
    fn into_parts(self) -> (SharedTimer, Driver) {
        (SharedTimer::new(self.0), Driver::Tokio)
    }
}

#[cfg(feature = "tokio")]
impl Executor for tokio::runtime::Handle {
    fn start(&self, job: Job) {
        self.spawn(job);
    }
}

#[diagnostic::do_not_recommend]
impl Runtime for VirtualTime {
    fn into_parts(self) -> (SharedTimer, Driver) {
        (SharedTimer::new(self.clone()), Driver::Virtual(Simulation::new(self)))
    }
}

/// The effects of `E` but for `Timer`.
type Untimed<E> = Union<<E as Without<Timer>>::Rest, HNil>;

impl<T: Task> Async<T> {
    /// Handles [`Spawn`] and [`Timer`], and is the outermost [`scope`](super::scope).
    ///
    /// It goes outside any handler whose methods perform those two. If it is dropped, it cancels the children, and the
    /// clean-ups go on running on the runtime, with nobody to wait for them.
    ///
    /// ```
    /// # use graded::{prelude::*, task::*}; futures::executor::block_on(async {
    /// assert_eq!(eff!(async { spawn(pure(7)).perform().await }).with_runtime(VirtualTime::new()).await, 7);
    /// # });
    /// ```
    ///
    /// # Panics
    ///
    /// With a child's panic that nobody has awaited. With a `VirtualTime`, also if all the work waits and none for the clock, or if
    /// the clock is already running other work.
    pub fn with_runtime(
        self,
        runtime: impl Runtime,
    ) -> Async<impl Task<Effects = WithoutSpawn<Untimed<T::Effects>>, Output = T::Output>>
    where
        T::Effects: Without<Timer, Rest: Combine<HNil, Out: Without<Spawn>>>,
    {
        let (timer, driver) = runtime.into_parts();
        Async { task: Outermost { scope: ScopeTask::new(Async::handle::<Timer, _>(self, Timer, timer).task), driver } }
    }
}

pin_project! {
    struct Outermost<T, A> {
        #[pin]
        scope: ScopeTask<T, A>,
        driver: Driver,
    }
}

impl<T: Task<Effects: Without<Spawn>, Output = A>, A> Task for Outermost<T, A> {
    type Effects = WithoutSpawn<T::Effects>;
    type Output = A;
    awaited_whole!();

    fn poll_in(self: Pin<&mut Self>, turn: &mut Turn<'_>) -> Poll<Outcome<A>> {
        let mut this = self.project();
        match this.driver {
            #[cfg(feature = "tokio")]
            Driver::Tokio => this.scope.poll(&|| Owner::outermost(Arc::new(tokio::runtime::Handle::current())), turn),
            Driver::Virtual(simulation) => {
                let executor = simulation.executor();
                let open = || Owner::outermost(executor.clone());
                simulation.poll(turn, &mut |turn| this.scope.as_mut().poll(&open, turn))
            }
        }
    }
}
