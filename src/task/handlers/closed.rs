//! A task that has captured its handlers, and so needs none from whoever polls it.

use crate::effects::inherit::{Inheritable, InheritedEffect};
use crate::effects::shared::{ByArc, SharedEffect};
use crate::index::abort::Outcome;
use crate::set::{HNil, One};
use crate::task::body::step::awaited_whole;
use crate::task::computation::{Async, Task};
use crate::task::loan::call::Call;
use crate::task::loan::captured::Inherited;
use crate::task::poll::halting::dropping;
use crate::task::poll::place::Place;
use crate::task::poll::turn::{Turn, Wish, cancelled};
use alloc::sync::Arc;
use core::pin::Pin;
use core::task::{Poll, Waker};
use pin_project_lite::pin_project;

pin_project! {
    /// The task `T` and its handlers. However it is dropped, the destructors in the task have those.
    pub(crate) struct Closed<T: Task<Effects = E>, E: Inheritable> {
        #[pin]
        task: Option<T>,
        has_clean_up: bool,
        #[pin]
        handlers: Option<Inherited<E>>,
    }

    impl<T: Task<Effects = E>, E: Inheritable> PinnedDrop for Closed<T, E> {
        fn drop(this: Pin<&mut Self>) {
            if this.has_clean_up {
                this.discard();
            }
        }
    }
}

impl<T: Task<Effects = E>, E: Inheritable> Closed<T, E> {
    /// One that has no handlers yet can only be dropped.
    #[inline]
    pub(crate) fn new(task: T, handlers: Option<E::Owned>) -> Self {
        Self { task: Some(task), has_clean_up: false, handlers: handlers.map(Inherited::new) }
    }

    pub(crate) fn give(&mut self, handlers: E::Owned) {
        self.handlers = Some(Inherited::new(handlers));
    }

    /// Drops the task, and then the handlers.
    pub(crate) fn release(mut self: Pin<&mut Self>) {
        if self.task.is_some() {
            self.as_mut().discard();
        }
        self.project().handlers.set(None);
    }

    #[cold]
    fn discard(self: Pin<&mut Self>) {
        let mut this = self.project();
        if core::mem::take(this.has_clean_up)
            && let Some((task, handlers)) = this.task.as_mut().as_pin_mut().zip(this.handlers.as_pin_mut())
        {
            _ = task.poll_in(&mut Turn { handlers: handlers.chain(), ..Turn::outermost(Waker::noop(), Wish::Discard) });
        }
        dropping(&mut || this.task.set(None));
    }
}

/// Its only abort is that it was cancelled.
impl<T: Task<Effects = E>, E: Inheritable> Task for Closed<T, E> {
    type Effects = HNil;
    type Output = T::Output;
    awaited_whole!();

    #[inline]
    fn poll_in(self: Pin<&mut Self>, turn: &mut Turn<'_>) -> Poll<Outcome<T::Output>> {
        if turn.is_discarded() || turn.is_cancelled() && !self.has_clean_up {
            self.discard();
            return cancelled();
        }
        let mut this = self.project();
        let handlers = this.handlers.as_pin_mut().expect("a task has its handlers before it starts").chain();
        // It stays so if the task unwinds.
        *this.has_clean_up = true;
        let mut inner = Turn { handlers, may_wait: false, place: &Place::Top, has_clean_up: false, ..*turn };
        let polled = this.task.as_mut().as_pin_mut().expect("polled after it ended").poll_in(&mut inner);
        *this.has_clean_up = polled.is_pending() && inner.has_clean_up;
        turn.has_clean_up |= *this.has_clean_up;
        if polled.is_ready() {
            this.task.set(None);
        }
        polled
    }
}

/// The call of the default body of a shared effect's operation, which performs the effect itself.
pub fn call_default<'a, X: SharedEffect + InheritedEffect<Way = ByArc>, T: Task<Effects = One<X>> + Send + 'a>(
    table: &Arc<X::Table>,
    body: Async<T>,
) -> Call<'a, T::Output> {
    Call::new(Async { task: Closed::<T, One<X>>::new(body.task, Some((Arc::clone(table), ()))) })
}
