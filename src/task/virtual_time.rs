//! A clock that jumps to the next deadline whenever the work has nothing else to do.

use super::timer::TimerHandler;
use super::turn::locked;
use crate::handler;
use alloc::collections::BTreeMap;
use alloc::sync::Arc;
use alloc::task::Wake;
use alloc::vec::Vec;
use core::future::poll_fn;
use core::pin::pin;
use core::task::{Context, Poll, Waker};
use core::time::Duration;
use std::sync::Mutex;

/// A handler of [`Timer`](super::Timer) for tests, on any executor. Clones share one clock.
///
/// ```
/// use graded::prelude::*;
/// use graded::task::{TimedOut, Timer, VirtualTime};
/// use std::time::Duration;
///
/// # tokio::runtime::Runtime::new().unwrap().block_on(async {
/// let (hour, time) = (Duration::from_secs(3600), VirtualTime::new());
/// let work = Timer::timeout(hour, Timer::sleep(2 * hour)).handle(Timer, time.clone());
/// assert_eq!((time.drive(work).await, time.now()), (Err(TimedOut), hour));
/// # });
/// ```
#[derive(Clone, Debug, Default)]
pub struct VirtualTime(Arc<Mutex<Schedule>>);

#[derive(Debug, Default)]
struct Schedule {
    now: Duration,
    /// Each sleeper, by its deadline and then its number.
    sleepers: BTreeMap<(Duration, u64), Waker>,
    issued: u64,
    /// The drivers that found no sleeper.
    idle: Vec<Waker>,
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
    /// A clock at zero.
    pub fn new() -> Self {
        Self::default()
    }

    /// How far the clock has moved.
    pub fn now(&self) -> Duration {
        locked(&self.0).now
    }

    /// Awaits `work`, and moves the clock, which otherwise stands still.
    ///
    /// The clock moves once `work` is waiting and the executor has had a turn. It does not wait for real I/O.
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
        let Some(((deadline, _), sleeper)) = schedule.sleepers.pop_first() else {
            schedule.idle.retain(|known| !known.will_wake(driver));
            return schedule.idle.push(driver.clone());
        };
        schedule.now = deadline;
        drop(schedule);
        sleeper.wake();
        driver.wake_by_ref();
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
        poll_fn(|cx| {
            let mut schedule = locked(&self.0);
            if schedule.now >= alarm.1.0 {
                return Poll::Ready(());
            }
            schedule.sleepers.insert(alarm.1, cx.waker().clone());
            let idle = core::mem::take(&mut schedule.idle);
            drop(schedule);
            idle.into_iter().for_each(Waker::wake);
            Poll::Pending
        })
        .await;
    }

    fn elapsed(&self) -> Duration {
        self.now()
    }
}
