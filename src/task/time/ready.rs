//! The tasks that `VirtualTime` could poll next.

use crate::os::random::split_mix;
use crate::task::poll::sync::locked;
use alloc::boxed::Box;
use alloc::collections::VecDeque;
use alloc::sync::{Arc, Weak};
use alloc::task::Wake;
use core::pin::Pin;
use core::sync::atomic::{AtomicBool, Ordering::SeqCst};
use core::task::{Context, Waker};
use std::sync::Mutex;

type Job = Pin<Box<dyn Future<Output = ()> + Send>>;

/// Those that have been woken.
#[derive(Default)]
pub(crate) struct Ready(Arc<Mutex<Queue>>);

#[derive(Default)]
struct Queue {
    entries: VecDeque<Arc<Entry>>,
    /// Without one, they go in the order in which they were woken.
    seed: Option<u64>,
}

/// A task, and its waker. A child that waits is kept alive by the waker that it has left with its scope.
pub(crate) struct Entry {
    job: Mutex<Option<Job>>,
    is_queued: AtomicBool,
    queue: Weak<Mutex<Queue>>,
}

impl Ready {
    pub(crate) fn seeded(seed: u64) -> Self {
        Self(Arc::new(Mutex::new(Queue { entries: VecDeque::new(), seed: Some(seed) })))
    }

    /// A child, or with `None` a task that its owner polls.
    pub(crate) fn entry(&self, job: Option<Job>) -> Arc<Entry> {
        Arc::new(Entry { job: Mutex::new(job), is_queued: AtomicBool::new(false), queue: Arc::downgrade(&self.0) })
    }

    pub(crate) fn next(&self) -> Option<Arc<Entry>> {
        let Queue { entries, seed } = &mut *locked(&self.0);
        let next = match seed {
            Some(seed) if entries.len() > 1 => {
                entries.swap_remove_back((split_mix(seed) % entries.len() as u64) as usize)
            }
            _ => entries.pop_front(),
        };
        next.inspect(|entry| entry.is_queued.store(false, SeqCst))
    }
}

impl Entry {
    pub(crate) fn poll_job(self: Arc<Self>) {
        let Some(mut job) = locked(&self.job).take() else { return };
        if job.as_mut().poll(&mut Context::from_waker(&Waker::from(Arc::clone(&self)))).is_pending() {
            *locked(&self.job) = Some(job);
        }
    }
}

impl Wake for Entry {
    fn wake(self: Arc<Self>) {
        if let Some(queue) = self.queue.upgrade().filter(|_| !self.is_queued.swap(true, SeqCst)) {
            locked(&queue).entries.push_back(self);
        }
    }
}
