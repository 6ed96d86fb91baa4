//! A task and the frame around it.

use crate::computation::frame::{Frame, Leave};
use crate::index::abort::Outcome;
use crate::task::computation::Task;
use crate::task::loan::absorb::{Absorbing, Innermost};
use crate::task::loan::arena::Upkeep;
use crate::task::loan::arena::Word;
use crate::task::loan::linker::ChainBuilder;
use crate::task::loan::stack::Work;
use crate::task::poll::turn::{Turn, cancelled};
use core::pin::Pin;
use core::task::{Poll, ready};
use pin_project_lite::pin_project;

pin_project! {
    /// The task comes first, so it is dropped before the handler that it uses.
    pub struct InFrame<T, F> {
        #[pin]
        work: Work<T>,
        frame: Option<F>,
        // Whether a stack has linked the frame. If none has, the frame may move, and links itself at each poll.
        is_absorbed: bool,
    }
}

impl<T, F> InFrame<T, F> {
    #[inline]
    pub(crate) fn new(task: T, frame: F) -> Self {
        Self { work: Work::new(task), frame: Some(frame), is_absorbed: false }
    }

    pub(crate) fn into_task(self) -> T {
        self.work.into_task()
    }
}

impl<T: Task, F: Frame<T::Effects> + Leave<T::Output>> InFrame<T, F> {
    pub(crate) fn poll(self: Pin<&mut Self>, turn: &mut Turn<'_>) -> Poll<Outcome<F::Output>> {
        let this = self.project();
        let Some(frame) = this.frame.as_ref() else {
            assert!(turn.is_discarded(), "polled after it ended");
            return cancelled();
        };
        let outcome = ready!(if *this.is_absorbed {
            this.work.poll(turn)
        } else if const { F::IS_WIDE } {
            // This is room for any frame that this crate has, of which `with_io` takes the most.
            Self::poll_linked::<112>(this.work, frame, turn)
        } else {
            Self::poll_linked::<28>(this.work, frame, turn)
        });
        if let Err(abort) = outcome {
            frame.arrives(abort);
        }
        Poll::Ready(this.frame.take().expect("checked above").leave(outcome))
    }

    /// Links the frame for one poll. Its nodes go in `ROOM` words of the thread's stack, and then on the heap.
    #[inline]
    fn poll_linked<const ROOM: usize>(
        work: Pin<&mut Work<T>>,
        frame: &F,
        turn: &mut Turn<'_>,
    ) -> Poll<Outcome<T::Output>> {
        let (mut buffer, mut upkeep) = ([const { Word::uninit() }; ROOM], Upkeep::default());
        let mut linker = ChainBuilder::new(turn.handlers, &mut buffer, &mut upkeep);
        frame.link(&mut linker);
        let mut inner = Turn { handlers: linker.finish(), ..*turn };
        let polled = work.poll(&mut inner);
        turn.has_clean_up = inner.has_clean_up;
        polled
    }

    pub(crate) fn absorb(self: Pin<&mut Self>, stack: &mut Absorbing<'_, '_>) -> Option<Innermost> {
        let this = self.project();
        let frame = this.frame.as_ref()?;
        *this.is_absorbed = true;
        Some(this.work.absorb(frame, stack))
    }
}
