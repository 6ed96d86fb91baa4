//! A task that has captured its handlers, and so needs no evidence from whoever polls it.

use crate::effects::inherit::Inheritable;
use crate::index::abort::Outcome;
use crate::task::computation::Task;
use crate::task::poll::halting::dropping;
use crate::task::poll::turn::{Turn, Wish, cancelled};
use core::borrow::Borrow;
use core::pin::Pin;
use core::task::{Poll, Waker};
use pin_project_lite::pin_project;

pin_project! {
    /// The task `T`, and in `O` its handlers. However it is dropped, the destructors in the task have those.
    pub(crate) struct Closed<T: Task<Effects = E>, E: Inheritable, O: Borrow<E::Owned>> {
        #[pin]
        task: Option<T>,
        has_started: bool,
        has_clean_up: bool,
        local: E::Local,
        handlers: Option<O>,
    }

    impl<T: Task<Effects = E>, E: Inheritable, O: Borrow<E::Owned>> PinnedDrop for Closed<T, E, O> {
        fn drop(this: Pin<&mut Self>) {
            if this.has_started && this.task.is_some() {
                this.discard();
            }
        }
    }
}

impl<T: Task<Effects = E>, E: Inheritable, O: Borrow<E::Owned>> Closed<T, E, O> {
    /// One that has no handlers yet can only be dropped.
    #[inline]
    pub(crate) fn new(task: T, handlers: Option<O>) -> Self {
        Self { task: Some(task), has_started: false, has_clean_up: false, local: E::Local::default(), handlers }
    }

    pub(crate) fn give(&mut self, handlers: O) {
        self.handlers = Some(handlers);
    }

    /// Drops the task, and then the handlers.
    pub(crate) fn release(mut self: Pin<&mut Self>) {
        if self.task.is_some() {
            self.as_mut().discard();
        }
        let this = self.project();
        (*this.local, *this.handlers) = Default::default();
    }

    /// Its only abort is that it was cancelled.
    #[inline]
    pub(crate) fn poll(self: Pin<&mut Self>, turn: &mut Turn<'_>) -> Poll<Outcome<T::Output>> {
        if turn.is_cancelled() && !self.has_clean_up {
            self.discard();
            return cancelled();
        }
        let mut this = self.project();
        let handlers: &O = this.handlers.as_ref().expect("a task has its handlers before it starts");
        // It stays so if the task unwinds.
        (*this.has_started, *this.has_clean_up) = (true, true);
        E::view(handlers.borrow(), this.local, |env| {
            let polled = this.task.as_mut().as_pin_mut().expect("polled after it ended").poll_in(env, turn);
            *this.has_clean_up = turn.has_clean_up;
            if polled.is_ready() {
                this.task.set(None);
            }
            polled
        })
    }

    #[cold]
    fn discard(self: Pin<&mut Self>) {
        let mut this = self.project();
        let Some(handlers): Option<&O> = this.handlers.as_ref().filter(|_| *this.has_started) else {
            return this.task.set(None);
        };
        E::view(handlers.borrow(), this.local, |env| {
            if let Some(task) = this.task.as_mut().as_pin_mut().filter(|_| core::mem::take(this.has_clean_up)) {
                _ = task.poll_in(env, &mut Turn::outermost(Waker::noop(), Wish::Discard));
            }
            dropping(&mut || this.task.set(None));
        });
    }
}
