//! A clock that jumps to the next deadline whenever the work has nothing else to do.

use super::ready::Ready;
use super::timer::{SharedTimer, TimerHandler};
use crate::handler;
use crate::os::clock::{ClockHandler, after_epoch};
use crate::task::poll::sync::locked;
use alloc::collections::BTreeMap;
use alloc::sync::Arc;
use alloc::task::Wake;
use alloc::vec::Vec;
use core::fmt::{self, Debug, Formatter};
use core::future::poll_fn;
use core::pin::pin;
use core::task::{Context, Poll, Waker};
use core::time::Duration;
use std::sync::{Mutex, MutexGuard};
use std::time::SystemTime;

/// A clock for tests, on any executor. It is a [`Runtime`](crate::task::Runtime), and clones share one clock.
///
/// As a runtime, it polls the work and its children itself, one at a time, and moves the clock only when all are waiting.
/// If none of them is waiting for the clock, it panics. So it cannot wait for what it does not see: tokio's own timers
/// and tasks, sockets, and other threads. Channels and locks between the children work.
///
/// ```
/// use graded::task::{TimedOut, Timer, VirtualTime};
/// use std::time::Duration;
///
/// let (hour, time) = (Duration::from_secs(3600), VirtualTime::new());
/// let work = Timer::timeout(hour, Timer::sleep(2 * hour)).with_runtime(time.clone());
/// assert_eq!((futures::executor::block_on(work), time.now()), (Err(TimedOut), hour));
/// ```
///
/// One clock runs one `with_runtime` at a time. If that is dropped, the clean-ups that it leaves run during the next.
///
/// It is also a handler of [`Timer`](crate::task::Timer), under [`drive`](Self::drive), and of [`Clock`](crate::os::Clock), whose
/// `now` starts at the Unix epoch and whose `sleep` moves the clock.
#[derive(Clone, Default)]
pub struct VirtualTime(Arc<Mutex<Schedule>>, Arc<Ready>);

impl Debug for VirtualTime {
    fn fmt(&self, formatter: &mut Formatter<'_>) -> fmt::Result {
        formatter.debug_tuple("VirtualTime").field(&self.now()).finish()
    }
}

#[derive(Default)]
struct Schedule {
    now: Duration,
    /// Each sleeper, by its deadline and then its number.
    sleepers: BTreeMap<(Duration, u64), Waker>,
    issued: u64,
    /// The drivers that found no sleeper.
    idle: Vec<Waker>,
    /// Whether it is in use as a runtime, which then moves the clock alone.
    is_runtime: bool,
}

/// One use as a runtime, until it is dropped.
pub(crate) struct Driving(Arc<Mutex<Schedule>>);

impl Drop for Driving {
    fn drop(&mut self) {
        let mut schedule = locked(&self.0);
        schedule.is_runtime = false;
        wake_drivers(schedule);
    }
}

fn wake_drivers(mut schedule: MutexGuard<'_, Schedule>) {
    let idle = core::mem::take(&mut schedule.idle);
    drop(schedule);
    idle.into_iter().for_each(Waker::wake);
}

/// A sleeper's place in the schedule, until it is dropped.
struct Alarm<'a>(&'a VirtualTime, (Duration, u64));

impl Drop for Alarm<'_> {
    fn drop(&mut self) {
        locked(&self.0.0).sleepers.remove(&self.1);
    }
}

/// Notes that the work has been woken, and passes that on.
struct Activity(Mutex<(bool, Waker)>);

impl Wake for Activity {
    fn wake(self: Arc<Self>) {
        let task = {
            let (is_woken, task) = &mut *locked(&self.0);
            *is_woken = true;
            task.clone()
        };
        task.wake();
    }
}

impl VirtualTime {
    /// A clock at zero. Children run in the order in which they become ready.
    pub fn new() -> Self {
        Self::default()
    }

    /// A clock at zero, where `seed` chooses among the children that are ready. One seed gives one schedule.
    ///
    /// It can switch only where a child waits. So to find a race, have each fake sleep as the real thing would.
    ///
    /// ```
    /// # use graded::{prelude::*, task::*}; futures::executor::block_on(async {
    /// let first = || eff!(async { race(spawn(pure(1)).perform(), spawn(pure(2)).perform()).perform() });
    /// assert_eq!(first().with_runtime(VirtualTime::seeded(7)).await, first().with_runtime(VirtualTime::seeded(7)).await);
    /// # });
    /// ```
    pub fn seeded(seed: u64) -> Self {
        Self(Arc::default(), Arc::new(Ready::seeded(seed)))
    }

    /// How far the clock has moved.
    pub fn now(&self) -> Duration {
        locked(&self.0).now
    }

    /// Awaits `work`, which has this clock as a handler and not as its runtime, and moves the clock.
    ///
    /// The clock moves once `work` is waiting and the executor has had a turn. It does not wait for real I/O.
    ///
    /// ```
    /// # use graded::{prelude::*, task::*}; use std::time::Duration; futures::executor::block_on(async {
    /// let time = VirtualTime::new();
    /// time.drive(Timer::sleep(Duration::from_secs(60)).handle(Timer, time.clone())).await;
    /// assert_eq!(time.now().as_secs(), 60);
    /// # });
    /// ```
    pub async fn drive<F: IntoFuture>(&self, work: F) -> F::Output {
        let mut work = pin!(work.into_future());
        let activity = Arc::new(Activity(Mutex::new((true, Waker::noop().clone()))));
        let waker = Waker::from(Arc::clone(&activity));
        poll_fn(|cx| {
            let (is_woken, _) = core::mem::replace(&mut *locked(&activity.0), (false, cx.waker().clone()));
            if !is_woken {
                self.advance(cx.waker());
                return Poll::Pending;
            }
            let polled = work.as_mut().poll(&mut Context::from_waker(&waker));
            cx.waker().wake_by_ref();
            polled
        })
        .await
    }

    /// Jumps to the next deadline, and wakes one sleeper. That may be of another task, so `driver` is woken too.
    fn advance(&self, driver: &Waker) {
        let mut schedule = locked(&self.0);
        let earliest = if schedule.is_runtime { None } else { schedule.sleepers.pop_first() };
        let Some(((deadline, _), sleeper)) = earliest else {
            schedule.idle.retain(|known| !known.will_wake(driver));
            return schedule.idle.push(driver.clone());
        };
        schedule.now = schedule.now.max(deadline);
        drop(schedule);
        sleeper.wake();
        driver.wake_by_ref();
    }

    pub(crate) fn ready(&self) -> Arc<Ready> {
        Arc::clone(&self.1)
    }

    pub(crate) fn begin_driving(&self) -> Driving {
        let was_runtime = core::mem::replace(&mut locked(&self.0).is_runtime, true);
        assert!(!was_runtime, "this `VirtualTime` is already running work: put both under one `with_runtime`");
        Driving(Arc::clone(&self.0))
    }

    /// Jumps to the next deadline, and wakes all that are due by then. Says whether there was one.
    pub(crate) fn wake_earliest(&self) -> bool {
        let mut schedule = locked(&self.0);
        let Some((&(deadline, _), _)) = schedule.sleepers.first_key_value() else { return false };
        let (now, mut due) = (schedule.now.max(deadline), Vec::new());
        while let Some(sleeper) = schedule.sleepers.first_entry().filter(|sleeper| sleeper.key().0 <= now) {
            due.push(sleeper.remove());
        }
        schedule.now = now;
        drop(schedule);
        due.into_iter().for_each(Waker::wake);
        true
    }
}

#[handler]
impl TimerHandler for VirtualTime {
    async fn sleep(&self, duration: Duration) {
        let alarm = {
            let mut schedule = locked(&self.0);
            schedule.issued += 1;
            Alarm(self, (schedule.now.saturating_add(duration), schedule.issued))
        };
        let mut is_first_poll = true;
        poll_fn(|cx| {
            let mut schedule = locked(&self.0);
            // In a runtime, even a sleep of no time lets the others run.
            let must_yield = core::mem::take(&mut is_first_poll) && schedule.is_runtime;
            if schedule.now >= alarm.1.0 {
                drop(schedule);
                if !must_yield {
                    return Poll::Ready(());
                }
                cx.waker().wake_by_ref();
                return Poll::Pending;
            }
            schedule.sleepers.insert(alarm.1, cx.waker().clone());
            wake_drivers(schedule);
            Poll::Pending
        })
        .await;
    }

    fn elapsed(&self) -> Duration {
        self.now()
    }

    fn __inherit(&self) -> Option<SharedTimer> {
        Some(SharedTimer::new(self.clone()))
    }
}

#[handler]
impl ClockHandler for VirtualTime {
    fn now(&mut self) -> SystemTime {
        after_epoch(locked(&self.0).now)
    }

    fn elapsed(&mut self) -> Duration {
        locked(&self.0).now
    }

    fn sleep(&mut self, duration: Duration) {
        let mut schedule = locked(&self.0);
        schedule.now = schedule.now.saturating_add(duration);
    }
}
