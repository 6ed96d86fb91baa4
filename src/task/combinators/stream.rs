//! Computations as streams.
//!
//! `Yield::value` is an ordinary operation, so it cannot wait by itself. But an ordinary step waits for the locks of its
//! handlers, and this handler keeps one shut while the consumer has an item to take.

use crate::computation::base::finished;
use crate::computation::link::Linker;
use crate::control::yielding::{Yield, YieldHandler};
use crate::effects::cell::ValueCell;
use crate::effects::custom::operation;
use crate::effects::serving::{ServedBy, borrowed, borrowed_mut, host};
use crate::handler;
use crate::index::combine::Handled;
use crate::index::effect::{Effect, Env};
use crate::index::exposure::Unconcealable;
use crate::index::kind;
use crate::index::marker::Uncategorised;
use crate::index::membership::Strict;
use crate::index::removal::Without;
use crate::index::seal::{Permit, Vouch, vouched};
use crate::index::usage::Sharing;
use crate::index::visit::{Visit, Visited};
use crate::set::{Member, One};
use crate::task::awaitable::Awaitable;
use crate::task::computation::{Task, poll_outermost};
use crate::task::handlers::lock::{Lock, Survey};
use crate::task::loan::arena::Upkeep;
use crate::task::loan::arena::Word;
use crate::task::loan::chain::HandlerChain;
use crate::task::loan::converted::Converted;
use crate::task::loan::linker::ChainBuilder;
use crate::task::poll::turn::{Turn, Wish};
use alloc::collections::VecDeque;
use core::pin::Pin;
use core::task::{Context, Poll};
use futures_core::stream::{FusedStream, Stream};
use pin_project_lite::pin_project;

/// The stream of what `work` yields. Its other effects must have been handled, and its output is dropped.
///
/// `work` runs only while the stream is polled and has no item ready, and stops at its next `Yield::value`. An ordinary
/// function or a closure cannot be suspended, so all that it yields in one step is buffered.
///
/// ```
/// use futures::StreamExt;
/// use graded::{control::Yield, prelude::*, task::stream};
///
/// let squares = eff!(async { for n in 1_u32.. { Yield::value(n * n).perform() } });
/// # tokio::runtime::Runtime::new().unwrap().block_on(async {
/// assert_eq!(stream(squares).take(3).collect::<Vec<u32>>().await, [1, 4, 9]);
/// # });
/// ```
pub fn stream<T, M: Awaitable<Index: Without<Yield<T>, Rest: Handled>>>(work: M) -> Yielding<Converted<M>, T> {
    Yielding {
        task: Some(Converted::new(work)),
        buffer: ValueCell::new(Buffer(VecDeque::new())),
        lock: Lock::new("Yield"),
    }
}

pin_project! {
    /// The [`Stream`] that [`stream`] makes.
    #[must_use = "a stream does nothing until it is polled"]
    pub struct Yielding<K, T> {
        #[pin]
        task: Option<K>,
        buffer: ValueCell<Buffer<T>>,
        lock: Lock,
    }
}

impl<K: Task<Effects: Without<Yield<T>, Rest: Handled>>, T> Stream for Yielding<K, T> {
    type Item = T;

    fn poll_next(self: Pin<&mut Self>, cx: &mut Context<'_>) -> Poll<Option<T>> {
        let mut this = self.project();
        if let Some(task) = this.task.as_mut().as_pin_mut().filter(|_| borrowed(this.buffer).0.is_empty()) {
            this.lock.set_shut(false);
            let (mut buffer, mut upkeep) = ([Word::uninit(); 48], Upkeep::default());
            let mut linker = ChainBuilder::new(HandlerChain::EMPTY, &mut buffer, &mut upkeep);
            let valve = linker.apart(HandlerChain::EMPTY, |linker| linker.serve::<Valve>(this.lock));
            let site = linker.site("Yield", <Yield<T> as ServedBy<Buffer<T>, One<Valve>>>::USAGE, valve);
            host::<Yield<T>, _, One<Valve>, _>(this.buffer, site, &mut linker);
            let mut turn = Turn { handlers: linker.finish(), may_wait: true, ..Turn::outermost(cx.waker(), Wish::Run) };
            if let Poll::Ready(outcome) = poll_outermost(task, &mut turn) {
                this.task.set(None);
                finished(outcome);
            }
        }
        match borrowed_mut(this.buffer).0.pop_front() {
            None if this.task.is_some() => Poll::Pending,
            item => Poll::Ready(item),
        }
    }
}

impl<K: Task<Effects: Without<Yield<T>, Rest: Handled>>, T> FusedStream for Yielding<K, T> {
    fn is_terminated(&self) -> bool {
        self.task.is_none() && borrowed(&self.buffer).0.is_empty()
    }
}

struct Buffer<T>(VecDeque<T>);

#[handler(Valve)]
impl<T> YieldHandler<T> for Buffer<T> {
    fn value(&mut self, value: T) {
        self.0.push_back(value);
        operation::<Valve, _, _>(|env| {
            env.only().set_shut(true);
            Ok(())
        })
        .perform();
    }
}

/// The effect through which the handler reaches the lock, and a survey finds it.
pub struct Valve;

#[diagnostic::do_not_recommend]
impl Member for Valve {
    type Key = kind::DeclaredKey<graded_macros::key_of!(Valve)>;
}

impl Effect for Valve {
    type Evidence<'h> = &'h Lock;
    type Category = Uncategorised;
    type Fallback = Strict;
    type Exposure = Unconcealable;

    const VOUCH: Option<Vouch<Self>> = vouched(Permit::OWN);

    fn shorten<'s, 'h: 's>(lock: Self::Evidence<'h>) -> Self::Evidence<'s> {
        lock
    }

    fn visit(env: Env<'_, One<Self>>, visit: &mut Visit<'_>) -> Visited {
        if let Visit::Locks { survey, .. } = visit
            && let Some(survey) = survey.downcast_mut::<Survey>().filter(|survey| survey.can_wait)
        {
            survey.add(env.only(), Sharing::Shared, survey.mark());
        }
        Visited::Continue(())
    }
}
