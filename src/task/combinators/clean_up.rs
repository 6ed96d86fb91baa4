//! Clean-ups around async work.

use super::chained::{Chained, Unmade};
use super::strand::Strand;
use crate::computation::clean_up::Parked;
use crate::computation::leaving::Leaving;
use crate::index::abort::{Abort, Outcome};
use crate::index::combine::Combine;
use crate::index::visit::Visits;
use crate::set::Union;
use crate::task::awaitable::Awaitable;
use crate::task::body::step::awaited_whole;
use crate::task::computation::{Async, Task};
use crate::task::loan::converted::Converted;
use crate::task::poll::turn::{Turn, cancelled, cleaning};
use core::pin::Pin;
use core::task::Poll;
use pin_project_lite::pin_project;

/// Performs `action`, then `cleanup`. Either may be async.
///
/// Once `action` has started, `cleanup` runs exactly once, to its end and with its handlers in place: if `action`
/// returns or aborts, and if this crate cancels it, as [`race`](crate::task::race) and an abort in a sibling do. If both
/// abort, the abort of `cleanup` wins. Where other code drops the future or stops polling it, only destructors run.
///
/// ```
/// use graded::prelude::*;
/// use graded::task::{finally, race};
///
/// label!(Log: String);
///
/// let never = eff!(async { std::future::pending().await });
/// let work = race(finally(never, tell(Log, "rolled back".into())), pure("too slow"));
/// # tokio::runtime::Runtime::new().unwrap().block_on(async {
/// assert_eq!(work.listen(Log).await, ("too slow", "rolled back".into()));
/// # });
/// ```
pub fn finally<M, N>(action: M, cleanup: N) -> Async<impl Task<Effects = Union<M::Index, N::Index>, Output = M::Value>>
where
    M: Awaitable<Index: Combine<N::Index>>,
    N: Awaitable<Value = ()>,
{
    Async { task: Finally::new(Converted::new(action), Converted::new(cleanup)) }
}

pin_project! {
    pub(crate) struct Finally<T, C, A> {
        // As in `Rooted`, this shows rustc the layout of the work first.
        work: [T; 0],
        #[pin]
        action: Strand<T>,
        #[pin]
        cleanup: Strand<C>,
        ended: Option<Ended<A>>,
    }
}

impl<T: Task, C: Task> Finally<T, C, T::Output> {
    fn new(action: T, cleanup: C) -> Self {
        Self { work: [], action: Strand::new(action), cleanup: Strand::clean_up(cleanup), ended: None }
    }
}

/// How the action ended.
pub(crate) enum Ended<A> {
    Returned(A),
    Aborted(Parked),
    /// A closure of an ordinary body, outside the executor, has aborted.
    Unwound(Leaving),
}

impl<A> Ended<A> {
    /// Goes on in that way.
    pub(crate) fn resume(self, env: &dyn Visits) -> Outcome<A> {
        match self {
            Self::Returned(value) => Ok(value),
            Self::Aborted(parked) => Err(parked.resume(env)),
            Self::Unwound(leaving) => leaving.unwind(),
        }
    }
}

impl<T: Task<Effects: Combine<C::Effects>, Output = A>, C: Task<Output = ()>, A> Task for Finally<T, C, A> {
    type Effects = Union<T::Effects, C::Effects>;
    type Output = A;
    awaited_whole!();

    fn poll_in(self: Pin<&mut Self>, turn: &mut Turn<'_>) -> Poll<Outcome<A>> {
        let mut this = self.project();
        if turn.is_discarded() {
            this.action.poll(turn.part(true));
            this.cleanup.poll(turn.part(true));
            *this.ended = None;
            return cancelled();
        }
        if this.ended.is_none() {
            *this.ended = Some(match Leaving::catch(|| this.action.as_mut().poll(turn.part(turn.is_cancelled()))) {
                Ok(None) => return cleaning(turn),
                Ok(Some(Ok(value))) => Ended::Returned(value),
                Ok(Some(Err(abort))) => Ended::Aborted(Parked::new(&turn.handlers, abort)),
                Err(leaving) => {
                    this.action.as_mut().abandon();
                    Ended::Unwound(leaving)
                }
            });
        }
        // Only an abort from inside the clean-up ends it early.
        let is_cancelled = turn.is_cancelled() && (this.cleanup.is_halted() || !this.cleanup.is_running());
        let Some(cleaned) = this.cleanup.as_mut().poll(turn.part(is_cancelled)) else { return cleaning(turn) };
        let is_halted = this.action.is_halted() || this.cleanup.is_halted();
        if is_halted && !turn.is_cancelled() && matches!(cleaned, Ok(()) | Err(Abort::CANCELLED)) {
            return cleaning(turn);
        }
        let ended = this.ended.take().expect("the action has ended");
        Poll::Ready(cleaned.and_then(|()| ended.resume(&turn.handlers)))
    }
}

/// Acquires a resource, uses it, and releases it as [`finally`] does. Both callbacks get the handle.
///
/// If `acquire` is cancelled, nothing is released.
///
/// ```
/// # use graded::{prelude::*, task::*}; futures::executor::block_on(async {
/// label!(Log: String);
///
/// let work = bracket(pure(7), |id| eff!(async move { id * 2 }), |id| tell(Log, format!("closed {id}")));
/// assert_eq!(work.listen(Log).await, (14, "closed 7".into()));
/// # });
/// ```
pub fn bracket<M, N, C, B, F>(
    acquire: M,
    body: B,
    release: F,
) -> Async<impl Task<Effects = Union<M::Index, Union<N::Index, C::Index>>, Output = N::Value>>
where
    M: Awaitable<Value: Clone, Index: Combine<Union<N::Index, C::Index>>>,
    B: FnOnce(M::Value) -> N,
    N: Awaitable<Index: Combine<C::Index>>,
    F: FnOnce(M::Value) -> C,
    C: Awaitable<Value = ()>,
{
    let hold: fn(_, M::Value) -> _ = |(body, release): (B, F), resource| {
        let using = Unmade::new(body, |body, resource| Converted::new(body(resource)), Some(resource.clone()));
        Finally::new(using, Unmade::new(release, |release, resource| Converted::new(release(resource)), Some(resource)))
    };
    Async { task: Chained::new(Converted::new(acquire), (body, release), hold) }
}
