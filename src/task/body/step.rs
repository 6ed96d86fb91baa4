//! The future of a step whose task is not awaited in line: an operation, a combinator, or work under a handler.
//!
//! A debug build compiles generic code once for each choice of its types. So a step's type does not name its body, and
//! all that needs no type is behind [`Steps`].

use crate::index::abort::Outcome;
use crate::task::computation::Task;
use crate::task::poll::standing::{Standing, Steps, discard, drive};
use crate::task::poll::turn::Turn;
use core::pin::Pin;
use core::task::{Context, Poll};
use pin_project_lite::pin_project;

pin_project! {
    /// One `.perform()` of the task `T`.
    ///
    /// It owns the task. If the body did, and this borrowed it, rustc would prove the task `Send` twice, and so take
    /// exponential time over a chain of calls.
    pub struct Performing<T> {
        #[pin]
        task: T,
        standing: Standing,
        // As a pointer, it keeps its bounds off this type.
        discard: fn(Pin<&mut Performing<T>>),
    }

    impl<T> PinnedDrop for Performing<T> {
        fn drop(this: Pin<&mut Self>) {
            if this.standing.has_waited() {
                (this.discard)(this);
            }
        }
    }
}

impl<T: Task> Performing<T> {
    #[inline]
    pub(in crate::task) fn new(task: T, standing: Standing) -> Self {
        fn discard_step<T: Task>(step: Pin<&mut Performing<T>>) {
            discard(step);
        }

        Self { task, standing, discard: discard_step }
    }
}

impl<T: Task> Steps<T::Output> for Performing<T> {
    #[inline]
    fn standing(self: Pin<&mut Self>) -> &mut Standing {
        self.project().standing
    }

    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn poll_task(self: Pin<&mut Self>, turn: &mut Turn<'_>) -> Poll<Outcome<T::Output>> {
        self.project().task.poll_in(turn)
    }
}

impl<T: Task> Future for Performing<T> {
    type Output = T::Output;

    #[inline]
    fn poll(self: Pin<&mut Self>, cx: &mut Context<'_>) -> Poll<T::Output> {
        // One copy for all steps builds faster, and a copy for each runs faster.
        #[cfg(debug_assertions)]
        let step: Pin<&mut dyn Steps<T::Output>> = self;
        #[cfg(not(debug_assertions))]
        let step = self;
        drive(step, cx.waker())
    }
}

/// Writes the hidden items of an impl of `Task` that a step awaits as a [`Performing`]. Only a frame gives its kind.
macro_rules! awaited_whole {
    () => {
        awaited_whole!(());
    };
    ($kind:ty) => {
        type Kind = $kind;
        type Block = $crate::task::body::step::Performing<Self>;

        #[inline]
        fn into_block(self, standing: $crate::task::poll::standing::Standing) -> (Self::Block, Option<u64>) {
            ($crate::task::body::step::Performing::new(self, standing), None)
        }
    };
}
pub(in crate::task) use awaited_whole;
