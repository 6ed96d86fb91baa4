//! Work that waits for its children.

use super::effect::Spawn;
use super::group::Owner;
use super::running::caught;
use crate::computation::clean_up::Parked;
use crate::computation::leaving::Leaving;
use crate::computation::link::Linker;
use crate::effects::shared::Access;
use crate::index::abort::{Abort, Outcome};
use crate::index::combine::Combine;
use crate::index::effect::Source;
use crate::index::removal::Without;
use crate::set::{One, Union};
use crate::task::awaitable::Awaitable;
use crate::task::body::step::awaited_whole;
use crate::task::combinators::clean_up::Ended;
use crate::task::combinators::strand::Strand;
use crate::task::computation::{Async, Task};
use crate::task::loan::arena::Upkeep;
use crate::task::loan::arena::Word;
use crate::task::loan::converted::Converted;
use crate::task::loan::linker::ChainBuilder;
use crate::task::poll::turn::{Turn, Wish, cancelled, cleaning};
use core::pin::Pin;
use core::task::Poll;
use pin_project_lite::pin_project;

/// The effects of `E` but for `Spawn`.
pub(super) type WithoutSpawn<E> = <E as Without<Spawn>>::Rest;

/// Performs `work`, and ends only when every child and deferred clean-up that was started inside it has.
///
/// If `work` aborts, panics or is cancelled, the children are cancelled once it has ended. So they are if one of them
/// panics and its handle has been dropped: that cancels `work`, and the scope ends with the panic. A scope that other code
/// drops cannot wait. It cancels its children, and the scope around it waits for them.
///
/// ```
/// use graded::prelude::*;
/// use graded::task::{Spawn, Timer, VirtualTime, scope, spawn};
/// use std::time::Duration;
///
/// #[effectful(Spawn, Timer)]
/// async fn slowest() -> u64 {
///     scope(eff!({
///         for seconds in [3, 7, 5] {
///             spawn(Timer::sleep(Duration::from_secs(seconds))).perform();
///         }
///     }))
///     .perform();
///     Timer::elapsed().perform().as_secs()
/// }
///
/// assert_eq!(futures::executor::block_on(slowest().with_runtime(VirtualTime::new())), 7);
/// ```
///
/// Like a handler, it cannot take an effect of `..E`. A function that scopes its caller's work takes
/// `impl AsyncEff<Effects![Spawn, ..E], A>`.
///
/// # Panics
///
/// With the panic of a child that nobody has awaited.
pub fn scope<M>(work: M) -> Async<impl Task<Effects = Union<WithoutSpawn<M::Index>, One<Spawn>>, Output = M::Value>>
where
    M: Awaitable<Index: Without<Spawn, Rest: Combine<One<Spawn>>>>,
{
    Async { task: ScopeTask::new(Converted::new(work)) }
}

pin_project! {
    pub(super) struct ScopeTask<T, A> {
        #[pin]
        work: Strand<T>,
        ended: Option<Ended<A>>,
        // It comes last, so that the guards in the work fire while the group is open.
        owner: Option<Owner>,
    }
}

impl<T: Task<Effects: Without<Spawn>, Output = A>, A> ScopeTask<T, A> {
    pub(super) fn new(work: T) -> Self {
        Self { work: Strand::new(work), ended: None, owner: None }
    }

    /// The first poll makes the group with `open`.
    pub(super) fn poll<'t>(self: Pin<&mut Self>, open: &dyn Fn() -> Owner, turn: &mut Turn<'t>) -> Poll<Outcome<A>> {
        let mut this = self.project();
        if turn.is_cancelled() && this.owner.is_none() {
            this.work.abandon();
            return cancelled();
        }
        let owner = this.owner.get_or_insert_with(open);
        let (mut buffer, mut upkeep) = ([Word::uninit(); 16], Upkeep::default());
        let mut linker = ChainBuilder::new(turn.handlers, &mut buffer, &mut upkeep);
        linker.serve::<Spawn>(Access::Fixed(&owner.0));
        let (rest, handlers) = (turn.handlers, linker.finish());
        let part = |turn: &Turn<'t>, is_cancelled| Turn { handlers, ..turn.part(is_cancelled) };
        if turn.is_discarded() {
            this.work.poll(part(turn, true));
            (*this.ended, *this.owner) = (None, None);
            return cancelled();
        }
        let must_end = owner.has_panic(turn.waker) || turn.is_cancelled();
        if this.ended.is_none() {
            let polled = caught(|| Leaving::catch(|| this.work.as_mut().poll(part(turn, must_end))));
            *this.ended = Some(match polled {
                Ok(Ok(None)) => return cleaning(turn),
                Ok(Ok(Some(Ok(value)))) => Ended::Returned(value),
                Ok(Ok(Some(Err(abort)))) => Ended::Aborted(Parked::new(&rest, abort)),
                Ok(Err(leaving)) => {
                    this.work.as_mut().abandon();
                    Ended::Unwound(leaving)
                }
                Err(panic) => {
                    owner.0.report(panic);
                    this.work.as_mut().poll(Turn { order: Wish::Discard, ..part(turn, true) });
                    Ended::Aborted(Parked::in_place(Abort::CANCELLED))
                }
            });
        }
        if must_end || !matches!(this.ended, Some(Ended::Returned(_))) {
            owner.cancel();
        }
        // A body further out has ended from inside the work, and will cancel this.
        if this.work.is_halted() && !turn.is_cancelled() {
            this.work.poll(part(turn, false));
            return cleaning(turn);
        }
        let Poll::Ready(panic) = owner.poll_close(turn.waker) else { return cleaning(turn) };
        *this.owner = None;
        let ended = this.ended.take().expect("the work has ended");
        if let Some(panic) = panic {
            std::panic::resume_unwind(panic);
        }
        match ended {
            // Its children may not have got to their ends.
            Ended::Returned(_) if turn.is_cancelled() => cancelled(),
            ended => Poll::Ready(ended.resume(&rest)),
        }
    }
}

impl<T: Task<Effects: Without<Spawn, Rest: Combine<One<Spawn>>>, Output = A>, A> Task for ScopeTask<T, A> {
    type Effects = Union<WithoutSpawn<T::Effects>, One<Spawn>>;
    type Output = A;
    awaited_whole!();

    fn poll_in(self: Pin<&mut Self>, turn: &mut Turn<'_>) -> Poll<Outcome<A>> {
        let outer = turn.handlers;
        self.poll(&|| outer.evidence::<Spawn>().with(Owner::inside), turn)
    }
}
