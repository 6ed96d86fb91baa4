//! Many computations at once, up to a limit.

use super::strand::Strand;
use crate::index::abort::{Abort, Outcome};
use crate::task::awaitable::Awaitable;
use crate::task::body::step::awaited_whole;
use crate::task::computation::{Async, Task};
use crate::task::loan::converted::Converted;
use crate::task::poll::progress::Halt;
use crate::task::poll::progress::Region;
use crate::task::poll::sync::locked;
use crate::task::poll::turn::{Ending, Turn, cancelled};
use alloc::boxed::Box;
use alloc::sync::Arc;
use alloc::task::Wake;
use alloc::vec::Vec;
use core::iter::Fuse;
use core::pin::Pin;
use core::task::{Poll, Waker};
use std::sync::Mutex;

/// Runs `f` for each item, at most `limit` at a time, and collects the outputs in the items' order.
///
/// An abort in one, once it has left that one's own clean-ups, cancels those that are running and starts no more.
///
/// ```
/// # use graded::{prelude::*, task::*}; futures::executor::block_on(async {
/// assert_eq!(map_concurrent(1..4, 2, |n| eff!(async move { n * n })).await, [1, 4, 9]);
/// # });
/// ```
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
    Async {
        task: Each::<_, _, Converted<M>, _> {
            items,
            f,
            limit,
            lanes,
            woken: Arc::default(),
            outputs,
            ending: Ending::default(),
            halt: Halt::NONE,
            has_cancelled: false,
        },
    }
}

struct Each<I, F, T, A> {
    items: Fuse<I>,
    f: F,
    limit: usize,
    lanes: Vec<Lane<T>>,
    woken: Arc<Woken>,
    outputs: Vec<Option<A>>,
    ending: Ending,
    halt: Halt,
    /// Whether every lane has been told to end.
    has_cancelled: bool,
}

impl<I, F, T, A> Unpin for Each<I, F, T, A> {}

/// Runs one item after another. Its own waker means that a wake-up polls this lane alone.
struct Lane<T> {
    branch: Pin<Box<Strand<T>>>,
    item: usize,
    waker: Waker,
}

/// The lanes that have been woken, and the task to tell.
#[derive(Default)]
struct Woken(Mutex<(Vec<usize>, Option<Waker>)>);

struct LaneWaker(Arc<Woken>, usize);

impl Wake for LaneWaker {
    fn wake(self: Arc<Self>) {
        let task = {
            let (lanes, task) = &mut *locked(&self.0.0);
            lanes.push(self.1);
            task.take()
        };
        if let Some(task) = task {
            task.wake();
        }
    }
}

impl<I, F, M, A> Each<I, F, Converted<M>, A>
where
    I: Iterator,
    F: FnMut(I::Item) -> M,
    M: Awaitable<Value = A>,
{
    /// The task for the next item, and that item's position.
    fn next(&mut self) -> Option<(Strand<Converted<M>>, usize)> {
        let item = self.items.next()?;
        self.outputs.push(None);
        Some((Strand::new(Converted::new((self.f)(item))), self.outputs.len() - 1))
    }

    /// Polls a lane, and gives it the next item whenever it is free. Says whether other lanes may go on.
    fn drive(&mut self, index: usize, turn: &Turn<'_>) -> bool {
        loop {
            let Lane { branch, item, waker } = &mut self.lanes[index];
            branch.as_mut().advance(Turn { waker, ..turn.part(false) }, (&mut self.outputs[*item], &mut self.ending));
            let goes_on = !self.ending.has_begun() && !branch.is_halted();
            if branch.is_running() || !goes_on {
                return goes_on;
            }
            let Some((branch, item)) = self.next() else { return true };
            self.lanes[index].branch.set(branch);
            self.lanes[index].item = item;
        }
    }

    /// Takes the lanes that have been woken.
    fn woken(&self, task: &Waker) -> Vec<usize> {
        let (mut woken, _) = core::mem::replace(&mut *locked(&self.woken.0), (Vec::new(), Some(task.clone())));
        woken.sort_unstable();
        woken.dedup();
        woken
    }

    fn cancel(&mut self, turn: &Turn<'_>) {
        let mut due = self.woken(turn.waker);
        if !core::mem::replace(&mut self.has_cancelled, true) || turn.is_discarded() {
            due = (0..self.lanes.len()).collect();
        }
        for index in due {
            let Lane { branch, waker, .. } = &mut self.lanes[index];
            branch.as_mut().advance(Turn { waker, ..turn.part(true) }, (&mut None, &mut self.ending));
        }
    }

    fn advance(&mut self, turn: &Turn<'_>) {
        let mut goes_on = self.woken(turn.waker).into_iter().all(|index| self.drive(index, turn));
        while goes_on && self.lanes.len() < self.limit {
            let (index, Some((branch, item))) = (self.lanes.len(), self.next()) else { return };
            let waker = Arc::new(LaneWaker(Arc::clone(&self.woken), index)).into();
            self.lanes.push(Lane { branch: Box::pin(branch), item, waker });
            goes_on = self.drive(index, turn);
        }
    }
}

impl<I, F, M, A> Task for Each<I, F, Converted<M>, A>
where
    I: Iterator,
    F: FnMut(I::Item) -> M,
    M: Awaitable<Value = A>,
{
    type Effects = M::Index;
    type Output = Vec<A>;
    awaited_whole!();

    fn poll_in(self: Pin<&mut Self>, turn: &mut Turn<'_>) -> Poll<Outcome<Vec<A>>> {
        let this = self.get_mut();
        if turn.is_cancelled() {
            this.ending.record(turn.handlers, Abort::CANCELLED);
        }
        if !this.ending.has_begun() && this.halt.is_halted() {
            this.halt.stall(turn.waker);
        } else if !this.ending.has_begun() {
            // The callback and the iterator may have steps of a body further out.
            let region = Region::default();
            region.run(|| this.advance(turn));
            this.halt.note(&region, turn.waker);
        }
        if this.ending.has_begun() {
            this.cancel(turn);
        }
        if turn.is_discarded() {
            return cancelled();
        }
        let is_halted = this.halt.is_halted() && !this.ending.has_begun();
        if is_halted || this.lanes.iter().any(|lane| lane.branch.is_running()) {
            turn.has_clean_up |= this.lanes.iter().any(|lane| lane.branch.has_clean_up());
            if !is_halted {
                turn.place.report_if_all(this.lanes.iter().filter_map(|lane| lane.branch.stuck()));
            }
            return Poll::Pending;
        }
        let outputs = this.outputs.drain(..).flatten().collect();
        Poll::Ready(this.ending.finish(turn.handlers).map(|()| outputs))
    }
}
