//! `VirtualTime` as a runtime: the work and its children take turns, inside the work's own future.
//!
//! Each poll of that future polls one of them, or else moves the clock. Between two polls the real executor gets a turn,
//! since tokio puts off a task's wake-up if it yields. That also gives each of them a fresh budget, so one seed gives
//! one schedule wherever the test is.

use super::group::{Executor, Job};
use crate::index::abort::Outcome;
use crate::task::poll::turn::{Turn, cleaning};
use crate::task::time::ready::{Entry, Ready};
use crate::task::time::virtual_time::{Driving, VirtualTime};
use alloc::sync::Arc;
use alloc::task::Wake;
use core::sync::atomic::{AtomicBool, Ordering::SeqCst};
use core::task::{Poll, Waker};

impl Executor for Ready {
    fn start(&self, job: Job) {
        self.entry(Some(job)).wake();
    }
}

/// One use of a clock as a runtime.
pub struct Simulation {
    time: VirtualTime,
    /// From the first poll: the work's place among the children.
    running: Option<(Arc<Entry>, Driving)>,
    pause: Option<Arc<Pause>>,
    /// How often it has been polled during that pause.
    waited: u16,
    was_cancelled: bool,
}

/// Tokio ends a pause within 61 polls by default. One that outlasts this many is under another executor, which blocks tokio.
const PATIENCE: u16 = 4096;

/// A turn of the real executor, which is over once this has been woken.
#[derive(Default)]
struct Pause(AtomicBool);

impl Wake for Pause {
    fn wake(self: Arc<Self>) {
        self.0.store(true, SeqCst);
    }
}

impl Pause {
    fn begin() -> Arc<Self> {
        let pause = Arc::<Self>::default();
        let waker = Waker::from(Arc::clone(&pause));
        #[cfg(feature = "tokio")]
        let _ = core::pin::pin!(tokio::task::yield_now()).poll(&mut core::task::Context::from_waker(&waker));
        #[cfg(not(feature = "tokio"))]
        waker.wake();
        pause
    }
}

impl Simulation {
    pub(super) fn new(time: VirtualTime) -> Self {
        Self { time, running: None, pause: None, waited: 0, was_cancelled: false }
    }

    pub(super) fn executor(&self) -> Arc<dyn Executor> {
        self.time.ready()
    }

    /// One step of the simulation. `work` polls the outermost scope.
    pub(super) fn poll<A>(
        &mut self,
        turn: &mut Turn<'_>,
        work: &mut dyn FnMut(&mut Turn<'_>) -> Poll<Outcome<A>>,
    ) -> Poll<Outcome<A>> {
        let is_urgent =
            turn.is_discarded() || turn.is_cancelled() && !core::mem::replace(&mut self.was_cancelled, true);
        let polled = match &self.running {
            None if turn.is_cancelled() => work(turn),
            Some((own, _)) if is_urgent => poll_work(own, turn, work),
            _ => self.step(turn, work),
        };
        if polled.is_pending() {
            return cleaning(turn);
        }
        self.running = None;
        polled
    }

    fn step<A>(
        &mut self,
        turn: &Turn<'_>,
        work: &mut dyn FnMut(&mut Turn<'_>) -> Poll<Outcome<A>>,
    ) -> Poll<Outcome<A>> {
        turn.waker.wake_by_ref();
        if self.waited < PATIENCE {
            if self.pause.as_ref().is_some_and(|pause| !pause.0.load(SeqCst)) {
                self.waited += 1;
                return Poll::Pending;
            }
            // Tokio wakes in reverse order what it has put off, so this comes before the poll.
            (self.pause, self.waited) = (Some(Pause::begin()), 0);
        }
        let ready = self.time.ready();
        let (own, _) = self.running.get_or_insert_with(|| {
            let (driving, own) = (self.time.begin_driving(), ready.entry(None));
            own.wake_by_ref();
            (own, driving)
        });
        let next = loop {
            match ready.next() {
                Some(next) => break next,
                None => assert!(
                    self.time.wake_earliest(),
                    "deadlock in virtual time: the work and its children are all waiting, and none of them for the \
                     `Timer`. `VirtualTime` cannot see tokio's own timers and tasks, sockets or other threads"
                ),
            }
        };
        if Arc::ptr_eq(&next, own) {
            return poll_work(own, turn, work);
        }
        next.poll_job();
        Poll::Pending
    }
}

fn poll_work<A>(
    own: &Arc<Entry>,
    turn: &Turn<'_>,
    work: &mut dyn FnMut(&mut Turn<'_>) -> Poll<Outcome<A>>,
) -> Poll<Outcome<A>> {
    work(&mut Turn { waker: &Arc::clone(own).into(), ..turn.part(turn.is_cancelled()) })
}
