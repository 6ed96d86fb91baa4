//! The type of async computations.

use crate::computation::base::finished;
use crate::index::abort::Outcome;
use crate::index::combine::Handled;
use crate::index::effect::EffectSet;
use crate::task::loan::absorb::{Absorbing, Innermost};
use crate::task::poll::offer::Offer;
use crate::task::poll::standing::Standing;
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

    /// Whether it is a frame around another task, for the proof of `Send`.
    #[doc(hidden)]
    type Kind: ?Sized
    where
        Self: Sized;

    /// The future that a step awaits for it. A body gives its own `async` block, and any other task a wrapper.
    #[doc(hidden)]
    type Block: Future<Output = Self::Output>
    where
        Self: Sized;

    /// Converts it, for a step with this standing. If the block is a body's own, also gives that body's number.
    #[doc(hidden)]
    fn into_block(self, standing: Standing) -> (Self::Block, Option<u64>)
    where
        Self: Sized;

    /// Polls it. The handlers of the turn must be the same ones each time. No other crate can name `Turn`.
    #[doc(hidden)]
    fn poll_in(self: Pin<&mut Self>, turn: &mut Turn<'_>) -> Poll<Outcome<Self::Output>>;

    /// If it is a frame: joins the stack that is being linked around it, and gives the work inside all its frames.
    #[doc(hidden)]
    fn absorb(self: Pin<&mut Self>, _: &mut Absorbing<'_, '_>) -> Option<Innermost> {
        None
    }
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
        let offer = Offer::take_for(&*self);
        let mut turn = Turn::outermost(cx.waker(), offer.map_or(Wish::Run, Offer::wish));
        let polled = poll_outermost(self.project().task, &mut turn);
        match offer {
            Some(offer) => offer.answer(polled, &turn),
            None => polled.map(finished),
        }
    }
}

/// Polls a task that no other is around. If that unwinds, the task is discarded while it still has its handlers.
#[inline(always)]
pub(super) fn poll_outermost<T: Task>(task: Pin<&mut T>, turn: &mut Turn<'_>) -> Poll<Outcome<T::Output>> {
    struct Unwinding<'a, 't, T: Task>(Pin<&'a mut T>, Turn<'t>);

    impl<T: Task> Drop for Unwinding<'_, '_, T> {
        #[cold]
        fn drop(&mut self) {
            _ = self.0.as_mut().poll_in(&mut self.1);
        }
    }

    let mut guard = Unwinding(task, Turn { waker: Waker::noop(), order: Wish::Discard, ..*turn });
    let polled = guard.0.as_mut().poll_in(turn);
    core::mem::forget(guard);
    polled
}
