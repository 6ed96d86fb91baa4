//! Clean-ups and recovery around async work.

use super::awaitable::{AsyncEff, Awaitable};
use super::computation::{Async, Task};
use super::concurrent::Strand;
use super::loan::converted::{Converted, as_async};
use super::turn::{Turn, cleaning};
use crate::computation::clean_up::Parked;
use crate::computation::never::Fits;
use crate::computation::unwinding::Leaving;
use crate::effects::raise::{HandleRaise, Raise};
use crate::index::abort::Outcome;
use crate::index::combine::Combine;
use crate::index::effect::Env;
use crate::index::label::Label;
use crate::poly::callback::FnOnce1;
use crate::set::Union;
use crate::{eff, effectful};
use core::pin::Pin;
use core::task::Poll;
use pin_project_lite::pin_project;

/// Performs `action`, then `cleanup`. Either may be async.
///
/// Once `action` has started, `cleanup` runs exactly once, to its end and with its handlers in place: if `action`
/// returns or aborts, and if this crate cancels it, as [`race`](super::race) and an abort in a sibling do. If both
/// abort, the abort of `cleanup` wins. Where other code drops the future, only destructors run.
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
    let (action, cleanup) = (Strand::new(Converted::new(action)), Strand::new(Converted::new(cleanup)));
    Async { task: Finally { action, cleanup, ended: None } }
}

pin_project! {
    struct Finally<T, C, A> {
        #[pin]
        action: Strand<T>,
        #[pin]
        cleanup: Strand<C>,
        ended: Option<Ended<A>>,
    }
}

/// How the action ended.
enum Ended<A> {
    Returned(A),
    Aborted(Parked),
    /// A closure of a body further out has aborted.
    Unwound(Leaving),
}

impl<T: Task<Effects: Combine<C::Effects>, Output = A>, C: Task<Output = ()>, A> Task for Finally<T, C, A> {
    type Effects = Union<T::Effects, C::Effects>;
    type Output = A;

    fn poll_in(self: Pin<&mut Self>, env: Env<'_, Self::Effects>, turn: &mut Turn<'_>) -> Poll<Outcome<A>> {
        let (mut this, (inside, after)) = (self.project(), <T::Effects as Combine<C::Effects>>::split(env));
        if this.ended.is_none() {
            *this.ended =
                Some(match Leaving::catch(|| this.action.as_mut().poll(inside, turn.waker, turn.is_cancelled)) {
                    Ok(None) => return cleaning(turn),
                    Ok(Some(Ok(value))) => Ended::Returned(value),
                    Ok(Some(Err(abort))) => Ended::Aborted(Parked::new(inside, abort)),
                    Err(leaving) => {
                        this.action.as_mut().abandon();
                        Ended::Unwound(leaving)
                    }
                });
        }
        let Some(cleaned) = this.cleanup.poll(after, turn.waker, false) else { return cleaning(turn) };
        let ended = this.ended.take().expect("the action has ended");
        Poll::Ready(cleaned.and_then(|()| match ended {
            Ended::Returned(value) => Ok(value),
            Ended::Aborted(parked) => Err(parked.resume(inside)),
            Ended::Unwound(leaving) => leaving.unwind(),
        }))
    }
}

/// Acquires a resource, uses it, and releases it as [`finally`] does. Both callbacks get the handle.
///
/// If `acquire` is cancelled, nothing is released.
#[effectful(..E, ..F, ..G)]
pub async fn bracket<E, F, G, R: Clone, A>(
    acquire: impl AsyncEff<E, R>,
    body: impl FnOnce(R) -> impl AsyncEff<F, A>,
    release: impl FnOnce(R) -> impl AsyncEff<G, ()>,
) -> A {
    let resource = acquire.perform();
    let lent = resource.clone();
    finally(eff!(async move { body(lent).perform() }), eff!(async move { release(resource).perform() })).perform()
}

/// Performs `attempt` until it does not raise `label`, at most `1 + retries` times. The last error is raised.
#[effectful(..E, Raise<L>)]
pub async fn retry<E, L: Label, A>(
    label: L,
    retries: usize,
    mut attempt: impl FnMut() -> impl AsyncEff<Effects![Raise<L>, ..E], A>,
) -> A {
    for _ in 0..retries {
        if let Ok(value) = attempt().catch(label).perform() {
            return value;
        }
    }
    attempt().perform()
}

/// Performs `action`, and if it raises `label`, performs what `fallback` makes of the error.
///
/// `fallback` is a closure that returns a computation. If that only raises, it fits any `A`.
#[effectful(..E, ..F)]
pub async fn recover<E, F, L: Label, A>(
    label: L,
    action: impl AsyncEff<Effects![Raise<L>, ..E], A>,
    fallback: impl FnOnce1<L::Value, Out: Awaitable<Index = F, Value: Fits<A>>>,
) -> A {
    let error = match action.catch(label).perform() {
        Ok(value) => return value,
        Err(error) => error,
    };
    fitted_async(fallback(error)).perform()
}

fn fitted_async<M: Awaitable<Value: Fits<A>>, A>(computation: M) -> Async<impl Task<Effects = M::Index, Output = A>> {
    as_async(computation).map(Fits::fit)
}
