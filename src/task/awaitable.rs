//! What an async body can perform: an async computation, or an ordinary one.

use super::computation::{Async, Task};
use super::lock::{Reservation, is_blocked};
use super::turn::Turn;
use crate::assertions::Indexed;
use crate::computation::base::{Computation, InEffectfulBody};
use crate::computation::install::Handleable;
use crate::index::abort::Outcome;
use crate::index::effect::{EffectSet, Env};
use crate::poly::open::Reopen;
use alloc::boxed::Box;
use core::pin::Pin;
use core::task::Poll;
use typenum::{B0, B1};

/// An async or an ordinary computation.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a computation",
    label = "expected a computation",
    note = "a plain future takes `.await`; wrap a plain value in `pure(..)`"
)]
pub trait Awaitable: Handleable<Index: EffectSet> {
    /// Its state machine.
    #[doc(hidden)]
    type Task: Task<Effects = Self::Index, Output = Self::Value>;

    /// Converts it.
    #[doc(hidden)]
    fn into_task(self) -> Self::Task;
}

/// An async or an ordinary computation with index `E` and output `A`, written `impl AsyncEff<E, A>`.
pub trait AsyncEff<E, A>: Awaitable<Index = E, Value = A> {}

impl<M: Awaitable> AsyncEff<M::Index, M::Value> for M {}

/// As `Gives`, for a computation that may be async.
#[diagnostic::on_unimplemented(message = "`{Self}` is not a computation with the output `{A}`")]
pub trait GivesLater<A>: Awaitable<Value = A> {}

#[diagnostic::do_not_recommend]
impl<M: Awaitable> GivesLater<M::Value> for M {}

#[diagnostic::do_not_recommend]
impl<T: Task> Handleable for Async<T> {
    type Index = T::Effects;
    type Value = T::Output;
}

#[diagnostic::do_not_recommend]
impl<T: Task> Indexed for Async<T> {
    type Index = T::Effects;
}

#[diagnostic::do_not_recommend]
impl<T: Task> Awaitable for Async<T> {
    type Task = T;

    #[inline(always)]
    fn into_task(self) -> T {
        self.task
    }
}

#[diagnostic::do_not_recommend]
impl<M: Computation> Awaitable for M {
    type Task = Immediate<M>;

    #[inline(always)]
    fn into_task(self) -> Immediate<M> {
        Immediate(Some(self), None)
    }
}

/// `M` as an async computation.
pub type IntoAsync<M> = Async<<M as Awaitable>::Task>;

/// [`Awaitable`], as the bound of a step. Its second impl never applies: it makes rustc check the first
/// before inferring `T` from it, so a failure is reported once.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a computation",
    label = "expected a computation",
    note = "a plain future takes `.await`; wrap a plain value in `pure(..)`"
)]
pub trait IntoTask<Kind, T> {
    /// Converts it.
    fn convert(self) -> T;
}

#[diagnostic::do_not_recommend]
impl<M: Awaitable> IntoTask<B1, M::Task> for M {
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

/// Converts either kind of computation to an async one.
#[inline(always)]
pub fn into_async<M: IntoTask<Kind, T>, Kind, T>(computation: M) -> Async<T> {
    Async { task: computation.convert() }
}

/// An ordinary computation, which runs within one poll.
///
/// It cannot wait half way, so it starts only when no async operation holds a handler that it may need.
pub struct Immediate<M>(Option<M>, Option<Box<Reservation>>);

impl<M> Unpin for Immediate<M> {}

impl<M: Computation> Task for Immediate<M> {
    type Effects = M::Effects;
    type Output = M::Output;

    #[inline(always)]
    fn poll_in(mut self: Pin<&mut Self>, env: Env<'_, M::Effects>, turn: &mut Turn<'_>) -> Poll<Outcome<M::Output>> {
        if is_blocked(env, M::IS_SHARED_OPERATION) {
            self.1.get_or_insert_default().extend(env, M::IS_SHARED_OPERATION, turn.waker);
            return Poll::Pending;
        }
        self.1 = None;
        Poll::Ready(self.0.take().expect("polled after it ended").run_in(env))
    }
}

impl<M: Reopen> Reopen for Immediate<M> {
    type Body = Immediate<M::Body>;

    #[inline(always)]
    fn reopen(self) -> Self::Body {
        Immediate(self.0.map(M::reopen), None)
    }
}

impl<T: Reopen> Reopen for Async<T> {
    type Body = Async<T::Body>;

    #[inline(always)]
    fn reopen(self) -> Self::Body {
        Async { task: self.task.reopen() }
    }
}
