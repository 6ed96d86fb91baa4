//! The async operations of a shared effect.
//!
//! A call owns a share of its handler's table and borrows from that, which safe code can do only in an `async` block. So
//! the operation is such a block, around the handler's method. A block takes no [`Turn`], and the two things that must
//! pass through it go by thread-locals, which are read as soon as they have been written.

use super::closed::Closed;
use crate::effects::inherit::{Inheritable, InheritedEffect};
use crate::effects::shared::{ByArc, SharedEffect, WithOwnHandlers};
use crate::index::abort::Outcome;
use crate::index::effect::Env;
use crate::set::One;
use crate::task::computation::{Async, Task};
use crate::task::layer::IsPlain;
use crate::task::poll::halting::dropping;
use crate::task::poll::turn::{Turn, Wish, cancelled};
use alloc::boxed::Box;
use alloc::sync::Arc;
use core::borrow::Borrow;
use core::cell::Cell;
use core::marker::PhantomData;
use core::pin::Pin;
use core::task::{Context, Poll};
use pin_project_lite::pin_project;

std::thread_local! {
    /// From the operation to its call.
    static IS_CANCELLED: Cell<bool> = const { Cell::new(false) };
    /// From a call that is pending, back to its operation.
    static HAS_CLEAN_UP: Cell<bool> = const { Cell::new(false) };
}

/// A handler's method in progress.
pub type SharedCall<'a, A> = Pin<Box<dyn Future<Output = Outcome<A>> + Send + 'a>>;

impl<T: Task<Effects = E>, E: Inheritable, O: Borrow<E::Owned>> Future for Closed<T, E, O> {
    type Output = Outcome<T::Output>;

    #[inline]
    fn poll(self: Pin<&mut Self>, cx: &mut Context<'_>) -> Poll<Self::Output> {
        let mut turn = Turn::outermost(cx.waker(), if IS_CANCELLED.get() { Wish::Cancel } else { Wish::Run });
        let polled = Closed::poll(self, &mut turn);
        if polled.is_pending() {
            HAS_CLEAN_UP.set(turn.has_clean_up);
        }
        polled
    }
}

impl<H, E: Inheritable> WithOwnHandlers<H, E> {
    /// The call of a method of the handler.
    #[inline]
    pub fn call<'a, T: Task<Effects = E> + Send + 'a>(&'a self, method: Async<T>) -> SharedCall<'a, T::Output> {
        Box::pin(Closed::<T, E, &E::Owned>::new(method.task, Some(&self.outer)))
    }
}

/// The call of a default body, which performs the effect itself.
pub fn call_default<'a, X: SharedEffect + InheritedEffect<Way = ByArc>, T: Task<Effects = One<X>> + Send + 'a>(
    table: &Arc<X::Table>,
    body: Async<T>,
) -> SharedCall<'a, T::Output> {
    Box::pin(Closed::<T, One<X>, _>::new(body.task, Some((Arc::clone(table), ()))))
}

pin_project! {
    /// An operation of `X`. `F` makes the block `B`, which awaits one [`SharedCall`].
    #[project = OperationParts]
    enum SharedOperation<X, F, B> {
        New { start: Option<F>, effect: PhantomData<fn() -> X> },
        Running { #[pin] block: B },
        Over,
    }
}

impl<X: SharedEffect, A, F: FnOnce(Arc<X::Table>) -> B, B: Future<Output = Outcome<A>>> Task
    for SharedOperation<X, F, B>
{
    type Effects = One<X>;
    type Output = A;
    type Listed = One<X>;
    type Kind = IsPlain;

    #[inline]
    fn poll_in(mut self: Pin<&mut Self>, env: Env<'_, One<X>>, turn: &mut Turn<'_>) -> Poll<Outcome<A>> {
        if turn.is_cancelled() && (turn.is_discarded() || !matches!(*self, Self::Running { .. })) {
            dropping(&mut || self.set(Self::Over));
            return cancelled();
        }
        if let OperationParts::New { start, .. } = self.as_mut().project()
            && let Some(start) = start.take()
        {
            self.set(Self::Running { block: start(env.only().share()) });
        }
        let OperationParts::Running { block } = self.project() else { panic!("polled after it ended") };
        IS_CANCELLED.set(turn.is_cancelled());
        let polled = block.poll(&mut Context::from_waker(turn.waker));
        turn.has_clean_up |= polled.is_pending() && HAS_CLEAN_UP.get();
        polled
    }
}

/// An async operation of the shared effect `X`.
#[inline]
pub fn shared_operation<X: SharedEffect, A, B: Future<Output = Outcome<A>>>(
    start: impl FnOnce(Arc<X::Table>) -> B,
) -> Async<impl Task<Effects = One<X>, Listed = One<X>, Output = A>> {
    Async { task: SharedOperation::New { start: Some(start), effect: PhantomData::<fn() -> X> } }
}
