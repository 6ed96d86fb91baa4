//! The async operations of a user's effect.

use crate::index::abort::Outcome;
use crate::index::effect::{Effect, Env};
use crate::index::seal::Permit;
use crate::set::One;
use crate::task::computation::{Async, Task};
use crate::task::layer::IsPlain;
use crate::task::loan::call::Call;
use crate::task::poll::turn::{Turn, cancelled};
use core::marker::PhantomData;
use core::pin::Pin;
use core::task::Poll;

/// An operation of `X`. `F` holds its arguments until it starts, and their lifetimes until it is dropped.
struct AsyncOperation<X, A, F> {
    start: Option<F>,
    call: Option<Call<A>>,
    effect: PhantomData<fn() -> X>,
}

impl<X, A, F> Unpin for AsyncOperation<X, A, F> {}

/// A destructor makes the borrow checker keep the arguments alive for the call's own destructor.
impl<X, A, F> Drop for AsyncOperation<X, A, F> {
    #[inline]
    fn drop(&mut self) {}
}

impl<X: Effect, A, F: FnOnce(Env<'_, One<X>>) -> Outcome<Call<A>>> Task for AsyncOperation<X, A, F> {
    type Effects = One<X>;
    type Output = A;
    type Listed = One<X>;
    type Kind = IsPlain;

    #[inline(always)]
    fn poll_in(mut self: Pin<&mut Self>, env: Env<'_, One<X>>, turn: &mut Turn<'_>) -> Poll<Outcome<A>> {
        if turn.is_cancelled() && self.call.is_none() {
            return cancelled();
        }
        if let Some(start) = self.start.take() {
            self.call = Some(start(env)?);
        }
        let polled = self.call.as_mut().expect("polled after it ended").poll(turn);
        if let Some(call) = self.call.take_if(|_| polled.is_ready()) {
            call.finish();
        }
        polled
    }
}

/// An async operation of the effect `X`.
#[inline(always)]
pub fn async_operation<X: Effect, A, F>(
    _: Permit,
    start: F,
) -> Async<impl Task<Effects = One<X>, Listed = One<X>, Output = A>>
where
    F: FnOnce(Env<'_, One<X>>) -> Outcome<Call<A>>,
{
    Async { task: AsyncOperation { start: Some(start), call: None, effect: PhantomData } }
}

/// The type of `value`, which is dropped.
pub fn type_of<T>(_value: T) -> PhantomData<T> {
    PhantomData
}

/// A future that holds `value`, and so is `Send` only if that is.
pub async fn hold<T>(_value: T) {}
