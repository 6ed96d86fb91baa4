//! Many computations at once, up to a limit.

use super::{Async, Awaitable, Task};
use crate::eff::evidence::{Env, Outcome};
use alloc::boxed::Box;
use alloc::sync::Arc;
use alloc::task::Wake;
use alloc::vec::Vec;
use core::iter::Fuse;
use core::pin::Pin;
use core::task::{Context, Poll, Waker};
use std::sync::{Mutex, MutexGuard, PoisonError};

/// Runs `f` for each item, at most `limit` at a time, and collects the outputs in the items' order.
///
/// An abort in one drops those that are running, and starts no more.
///
/// # Panics
///
/// If `limit` is zero.
#[track_caller]
pub fn map_concurrent<I: IntoIterator, M: Awaitable>(
    items: I,
    limit: usize,
    f: impl FnMut(I::Item) -> M,
) -> Async<impl Task<Effects = M::Index, Output = Vec<M::Value>>> {
    assert!(limit > 0, "`map_concurrent` needs a limit of at least 1");
    let (items, lanes, outputs) = (items.into_iter().fuse(), Vec::new(), Vec::new());
    Async { task: Each::<_, _, M::Task, _> { items, f, limit, lanes, woken: Arc::default(), outputs } }
}

struct Each<I, F, T, A> {
    items: Fuse<I>,
    f: F,
    limit: usize,
    lanes: Vec<Lane<T>>,
    woken: Arc<Woken>,
    outputs: Vec<Option<A>>,
}

impl<I, F, T, A> Unpin for Each<I, F, T, A> {}

/// Runs one item after another. Its own waker means that a wake-up polls this lane alone.
struct Lane<T> {
    task: Pin<Box<Option<T>>>,
    item: usize,
    waker: Waker,
}

/// The lanes that have been woken, and the task to tell.
#[derive(Default)]
struct Woken(Mutex<(Vec<usize>, Option<Waker>)>);

impl Woken {
    fn lock(&self) -> MutexGuard<'_, (Vec<usize>, Option<Waker>)> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

struct LaneWaker(Arc<Woken>, usize);

impl Wake for LaneWaker {
    fn wake(self: Arc<Self>) {
        let task = {
            let (lanes, task) = &mut *self.0.lock();
            lanes.push(self.1);
            task.take()
        };
        if let Some(task) = task {
            task.wake();
        }
    }
}

impl<I, F, M, T, A> Each<I, F, T, A>
where
    I: Iterator,
    F: FnMut(I::Item) -> M,
    M: Awaitable<Task = T>,
    T: Task<Output = A>,
{
    /// Polls a lane, and gives it the next item whenever it is free. False once the items run out.
    fn drive(&mut self, index: usize, env: Env<'_, T::Effects>) -> Outcome<bool> {
        let lane = &mut self.lanes[index];
        loop {
            if let Some(task) = lane.task.as_mut().as_pin_mut() {
                let Poll::Ready(outcome) = task.poll_in(env, &mut Context::from_waker(&lane.waker)) else {
                    return Ok(true);
                };
                lane.task.set(None);
                self.outputs[lane.item] = Some(outcome?);
            }
            let Some(item) = self.items.next() else { return Ok(false) };
            lane.task.set(Some((self.f)(item).into_task()));
            lane.item = self.outputs.len();
            self.outputs.push(None);
        }
    }

    fn advance(&mut self, env: Env<'_, T::Effects>, cx: &Context<'_>) -> Outcome<()> {
        let (mut woken, _) = core::mem::replace(&mut *self.woken.lock(), (Vec::new(), Some(cx.waker().clone())));
        woken.sort_unstable();
        woken.dedup();
        for index in woken {
            self.drive(index, env)?;
        }
        let mut has_items = self.lanes.is_empty();
        while has_items && self.lanes.len() < self.limit {
            let index = self.lanes.len();
            let waker = Arc::new(LaneWaker(Arc::clone(&self.woken), index)).into();
            self.lanes.push(Lane { task: Box::pin(None), item: 0, waker });
            has_items = self.drive(index, env)?;
        }
        Ok(())
    }
}

impl<I, F, M, T, A> Task for Each<I, F, T, A>
where
    I: Iterator,
    F: FnMut(I::Item) -> M,
    M: Awaitable<Task = T>,
    T: Task<Output = A>,
{
    type Effects = T::Effects;
    type Output = Vec<A>;

    fn poll_in(mut self: Pin<&mut Self>, env: Env<'_, T::Effects>, cx: &mut Context<'_>) -> Poll<Outcome<Vec<A>>> {
        let advanced = self.advance(env, cx);
        if advanced.is_ok() && self.lanes.iter().any(|lane| lane.task.is_some()) {
            return Poll::Pending;
        }
        self.lanes.clear();
        Poll::Ready(advanced.map(|()| self.outputs.drain(..).flatten().collect()))
    }
}
