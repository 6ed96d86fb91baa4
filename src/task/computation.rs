//! The type of async computations.

use crate::computation::base::finished;
use crate::index::abort::Outcome;
use crate::index::combine::Handled;
use crate::index::effect::{EffectSet, Env, List};
use crate::task::poll::turn::{Turn, Wish};
use core::pin::Pin;
use core::task::{Context, Poll, Waker};
use pin_project_lite::pin_project;

/// The state machine inside an [`Async`]. It cannot be implemented by hand.
pub trait Task {
    /// The index.
    type Effects: EffectSet;
    /// What it returns.
    type Output;

    /// The index as it was written, which rustc checks faster.
    #[doc(hidden)]
    type Listed: List<Set = Self::Effects>
    where
        Self: Sized;

    /// Whether it is a frame around another task.
    #[doc(hidden)]
    type Kind: ?Sized
    where
        Self: Sized;

    /// Polls under the given handlers, which must be the same ones each time. No other crate can name `Turn`.
    #[doc(hidden)]
    fn poll_in(self: Pin<&mut Self>, env: Env<'_, Self::Effects>, turn: &mut Turn<'_>) -> Poll<Outcome<Self::Output>>;
}

pin_project! {
    /// An async computation. It has the handler methods of an ordinary one.
    ///
    /// ```
    /// # use graded::{prelude::*, task::*}; futures::executor::block_on(async {
    /// label!(Port: u16);
    /// assert_eq!(eff!(async { ask(Port).perform() }).map(|port| port + 1).provide(Port, 80).await, 81);
    /// # });
    /// ```
    ///
    /// # Panics
    ///
    /// If a step waits for a handler that a future of its own body holds, and nothing polls that future. The manual's page on
    /// async has an example.
    #[must_use = "an async computation does nothing until you `.perform()` or `.await` it"]
    pub struct Async<T> {
        #[pin]
        pub(crate) task: T,
    }
}

impl<T: Task<Effects: Handled>> Future for Async<T> {
    type Output = T::Output;

    #[inline]
    fn poll(self: Pin<&mut Self>, cx: &mut Context<'_>) -> Poll<T::Output> {
        poll_outermost(self.project().task, T::Effects::empty(), cx.waker()).map(finished)
    }
}

/// Polls a task that no other is around. If that unwinds, the task is discarded while it still has `env`.
#[inline(always)]
pub(super) fn poll_outermost<T: Task>(
    task: Pin<&mut T>,
    env: Env<'_, T::Effects>,
    waker: &Waker,
) -> Poll<Outcome<T::Output>> {
    struct Unwinding<'a, 'h, T: Task>(Pin<&'a mut T>, Env<'h, T::Effects>);

    impl<T: Task> Drop for Unwinding<'_, '_, T> {
        #[cold]
        fn drop(&mut self) {
            _ = self.0.as_mut().poll_in(self.1, &mut Turn::outermost(Waker::noop(), Wish::Discard));
        }
    }

    let mut guard = Unwinding(task, env);
    let polled = guard.0.as_mut().poll_in(env, &mut Turn::outermost(waker, Wish::Run));
    core::mem::forget(guard);
    polled
}
