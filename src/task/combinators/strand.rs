//! A task that a combinator can cancel.

use crate::index::abort::{Abort, Outcome};
use crate::task::computation::Task;
use crate::task::poll::halting::dropping;
use crate::task::poll::place::Place;
use crate::task::poll::probe::Stuck;
use crate::task::poll::progress::Halt;
use crate::task::poll::progress::Region;
use crate::task::poll::turn::{Ending, Turn};
use core::cell::Cell;
use core::pin::Pin;
use core::task::Poll;
use pin_project_lite::pin_project;

pin_project! {
    /// A task until it ends.
    pub(crate) struct Strand<T> {
        #[pin]
        task: Option<T>,
        is_clean_up: bool,
        has_clean_up: bool,
        halt: Halt,
        stuck: Option<Stuck>,
    }
}

impl<T: Task> Strand<T> {
    pub(crate) fn new(task: T) -> Self {
        Self { task: Some(task), is_clean_up: false, has_clean_up: false, halt: Halt::NONE, stuck: None }
    }

    /// A strand in which the steps of a body further out run even while that body is ending.
    pub(crate) fn clean_up(task: T) -> Self {
        Self { is_clean_up: true, ..Self::new(task) }
    }

    pub(crate) fn is_running(&self) -> bool {
        self.task.is_some()
    }

    pub(crate) fn has_clean_up(&self) -> bool {
        self.has_clean_up
    }

    /// Whether a body further out has ended from inside this. It will cancel the combinator.
    pub(crate) fn is_halted(&self) -> bool {
        self.halt.is_halted()
    }

    /// If it is running, and a branch: what it can never stop waiting for, if anything.
    pub(crate) fn stuck(&self) -> Option<Option<&Stuck>> {
        self.is_running().then_some(self.stuck.as_ref())
    }

    /// Drops the task.
    pub(crate) fn abandon(self: Pin<&mut Self>) {
        let mut this = self.project();
        *this.has_clean_up = false;
        if this.task.is_some() {
            dropping(&mut || this.task.set(None));
        }
    }

    /// Polls the task, and gives its outcome if it ends now. A cancelled task that has no clean-up is dropped, and so
    /// is one that an abort has unwound.
    #[inline]
    pub(crate) fn poll(mut self: Pin<&mut Self>, mut turn: Turn<'_>) -> Option<Outcome<T::Output>> {
        let mut this = self.as_mut().project();
        if this.halt.is_halted() && !turn.is_cancelled() {
            this.halt.stall(turn.waker);
            return None;
        }
        if this.task.is_none() || (turn.is_cancelled() && !*this.has_clean_up) {
            self.abandon();
            return turn.is_cancelled().then_some(Err(Abort::CANCELLED));
        }
        // It stays so if the task unwinds, so that it is discarded and not just dropped.
        *this.has_clean_up = true;
        let region = Region { is_shield: *this.is_clean_up && !this.halt.is_halted(), ..Region::default() };
        let polled = region.run(|| {
            let polled = this.task.as_mut().as_pin_mut().map_or(Poll::Pending, |task| task.poll_in(&mut turn));
            if polled.is_ready() {
                this.task.set(None);
            }
            polled
        });
        *this.has_clean_up = matches!(polled, Some(Poll::Pending)) && turn.has_clean_up;
        if !this.halt.is_halted() && region.halted_by.get().is_some() {
            this.halt.note(&region, turn.waker);
            // A body that is winding down already will cancel this at its next poll.
            turn.waker.wake_by_ref();
        }
        match polled {
            Some(Poll::Ready(outcome)) => Some(outcome),
            Some(Poll::Pending) => None,
            None => {
                self.abandon();
                Some(Err(Abort::CANCELLED))
            }
        }
    }

    /// Polls one of several branches. Its output goes to `output`, and an abort to `ending`.
    pub(crate) fn advance(
        mut self: Pin<&mut Self>,
        turn: Turn<'_>,
        (output, ending): (&mut Option<T::Output>, &mut Ending),
    ) {
        let (stuck, is_cancelled) = (Cell::new(None), turn.is_cancelled());
        match self.as_mut().poll(Turn { place: &Place::Branch { stuck: &stuck, outer: turn.place }, ..turn }) {
            Some(Ok(value)) if !is_cancelled => *output = Some(value),
            Some(Err(abort)) if abort != Abort::CANCELLED => ending.record(turn.handlers, abort),
            _ => {}
        }
        *self.project().stuck = stuck.take();
    }
}
