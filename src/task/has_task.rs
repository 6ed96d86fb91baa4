//! Either kind of computation, as a task.

use super::computation::{Async, Task};
use crate::computation::base::{Computation, InEffectfulBody};
use crate::computation::install::Handleable;
use crate::computation::unused::is_lazy;
use crate::index::abort::Outcome;
use crate::index::effect::EffectSet;
use crate::poly::open::Reopen;
use crate::task::body::step::awaited_whole;
use crate::task::handlers::lock::{Reservation, is_blocked};
use crate::task::poll::halting::dropping;
use crate::task::poll::rare::Rare;
use crate::task::poll::turn::{Turn, cancelled};
use alloc::boxed::Box;
use core::pin::Pin;
use core::task::Poll;
use typenum::{B0, B1};

/// An async or an ordinary computation.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a computation",
    label = "expected a computation",
    note = "a plain future takes `.await`; a step with a grade, such as `tick(1)`, goes in a `do_!` block; wrap a plain value in `pure(..)`"
)]
pub trait HasTask: Handleable<Index: EffectSet> {
    /// Its state machine.
    type Task: Task<Effects = Self::Index, Output = Self::Value>;

    /// `B1` if it is async.
    type IsAsync;

    /// Converts it.
    fn into_task(self) -> Self::Task;
}

#[diagnostic::do_not_recommend]
impl<T: Task> Handleable for Async<T> {
    type Index = T::Effects;
    type Value = T::Output;
}

is_lazy!([T] Async<T>);

#[diagnostic::do_not_recommend]
impl<T: Task> HasTask for Async<T> {
    type Task = T;
    type IsAsync = B1;

    #[inline(always)]
    fn into_task(self) -> T {
        self.task
    }
}

#[diagnostic::do_not_recommend]
impl<M: Computation> HasTask for M {
    type Task = Immediate<M>;
    type IsAsync = B0;

    #[inline(always)]
    fn into_task(self) -> Immediate<M> {
        Immediate(Some(self), Rare(None))
    }
}

/// [`HasTask`], as the bound of a step. Its second impl never applies: it makes rustc check the first
/// before inferring `T` from it, so a failure is reported once.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a computation",
    label = "expected a computation",
    note = "a plain future takes `.await`; a step with a grade, such as `tick(1)`, goes in a `do_!` block; wrap a plain value in `pure(..)`"
)]
pub trait IntoTask<Kind, T> {
    /// Converts it.
    fn convert(self) -> T;
}

#[diagnostic::do_not_recommend]
impl<M: HasTask> IntoTask<B1, M::Task> for M {
    #[inline(always)]
    fn convert(self) -> M::Task {
        self.into_task()
    }
}

#[diagnostic::do_not_recommend]
impl<M: InEffectfulBody> IntoTask<B0, M> for M {
    fn convert(self) -> M {
        self
    }
}

/// Converts the computation of a step.
#[inline(always)]
pub fn into_async<M: IntoTask<Kind, T>, Kind, T>(computation: M) -> Async<T> {
    Async { task: computation.convert() }
}

/// An ordinary computation, which runs within one poll.
///
/// Its steps cannot wait. So it starts only when no async operation holds a handler that it may need.
pub struct Immediate<M>(Option<M>, Rare<Box<Reservation>>);

impl<M> Unpin for Immediate<M> {}

impl<M: Computation> Task for Immediate<M> {
    type Effects = M::Effects;
    type Output = M::Output;
    awaited_whole!();

    #[inline(always)]
    fn poll_in(mut self: Pin<&mut Self>, turn: &mut Turn<'_>) -> Poll<Outcome<M::Output>> {
        if turn.is_cancelled() {
            dropping(&mut || *self = Self(None, Rare(None)));
            return cancelled();
        }
        let env = M::Effects::gather(turn.handlers);
        if M::Effects::MAY_ABORT && turn.may_wait {
            if is_blocked(&env, M::IS_SHARED_OPERATION, true) {
                self.1.0.get_or_insert_default().extend(&env, M::IS_SHARED_OPERATION, turn.waker, *turn.place);
                return Poll::Pending;
            }
            self.1 = Rare(None);
        }
        Poll::Ready(self.0.take().expect("polled after it ended").run_in(env))
    }
}

impl<M: Reopen> Reopen for Immediate<M> {
    type Body = Immediate<M::Body>;

    #[inline(always)]
    fn reopen(self) -> Self::Body {
        Immediate(self.0.map(M::reopen), Rare(None))
    }
}

impl<T: Reopen> Reopen for Async<T> {
    type Body = Async<T::Body>;

    #[inline(always)]
    fn reopen(self) -> Self::Body {
        Async { task: self.task.reopen() }
    }
}
