//! The bind of two steps, of which at least one is async.
//!
//! The continuation's type already has the second step's in it. Naming that again would double the type at each bind, so
//! it is found through [`Continues`]. As in `Composed`, a function pointer keeps all other bounds out of the impl.

use crate::computation::base::Computation;
use crate::index::abort::Outcome;
use crate::index::combine::Combine;
use crate::index::effect::EffectSet;
use crate::monad::Then;
use crate::set::Union;
use crate::task::body::step::awaited_whole;
use crate::task::computation::{Async, Task};
use crate::task::has_task::{HasTask, Immediate};
use crate::task::poll::turn::{Turn, cancelled};
use core::pin::Pin;
use core::task::{Poll, ready};
use pin_project_lite::pin_project;

/// A continuation that takes an `R`.
pub trait Continues<R> {
    /// The task that it makes.
    type Task;
}

/// The continuation `K`, which makes an async computation.
pub struct ToAsync<K>(K);

impl<K: Then<R, Next = Async<U>>, R, U> Continues<R> for ToAsync<K> {
    type Task = U;
}

/// The continuation `K`, which makes an ordinary one.
pub struct ToOrdinary<K>(K);

impl<K: Then<R>, R> Continues<R> for ToOrdinary<K> {
    type Task = Immediate<K::Next>;
}

pin_project! {
    struct Halves<T, K: Continues<R>, R> {
        #[pin]
        first: Option<T>,
        #[pin]
        second: Option<K::Task>,
        rest: Option<K>,
        resume: fn(K, R) -> K::Task,
    }
}

pin_project! {
    /// The task `T`, and then the one that `K` makes of its output `R`.
    pub struct Sequel<T, K: Continues<R>, R, E: EffectSet, A> {
        #[pin]
        halves: Halves<T, K, R>,
        poll: fn(Pin<&mut Halves<T, K, R>>, &mut Turn<'_>) -> Poll<Outcome<A>>,
        index: core::marker::PhantomData<fn() -> E>,
    }
}

pub(crate) type SequelOf<T, K, U> =
    Sequel<T, K, <T as Task>::Output, Union<<T as Task>::Effects, <U as Task>::Effects>, <U as Task>::Output>;

pub(crate) fn then_async<T, K, U>(first: T, rest: K) -> Async<SequelOf<T, ToAsync<K>, U>>
where
    T: Task<Effects: Combine<U::Effects>>,
    K: Then<T::Output, Next = Async<U>>,
    U: Task,
{
    sequel(first, ToAsync(rest), |rest, value| rest.0.resume(value).task)
}

pub(crate) fn then_ordinary<T, K, N>(first: T, rest: K) -> Async<SequelOf<T, ToOrdinary<K>, Immediate<N>>>
where
    T: Task<Effects: Combine<N::Effects>>,
    K: Then<T::Output, Next = N>,
    N: Computation,
{
    sequel(first, ToOrdinary(rest), |rest, value| rest.0.resume(value).into_task())
}

fn sequel<T, K, U>(first: T, rest: K, resume: fn(K, T::Output) -> U) -> Async<SequelOf<T, K, U>>
where
    T: Task<Effects: Combine<U::Effects>>,
    K: Continues<T::Output, Task = U>,
    U: Task,
{
    let halves = Halves { first: Some(first), second: None, rest: Some(rest), resume };
    Async { task: Sequel { halves, poll: poll_halves::<T, K, U>, index: core::marker::PhantomData } }
}

fn poll_halves<T, K, U>(halves: Pin<&mut Halves<T, K, T::Output>>, turn: &mut Turn<'_>) -> Poll<Outcome<U::Output>>
where
    T: Task<Effects: Combine<U::Effects>>,
    K: Continues<T::Output, Task = U>,
    U: Task,
{
    let mut this = halves.project();
    if let Some(first) = this.first.as_mut().as_pin_mut() {
        let outcome = ready!(first.poll_in(turn));
        this.first.set(None);
        let (value, rest) = (outcome?, this.rest.take().filter(|_| !turn.is_cancelled()));
        this.second.set(rest.map(|rest| (this.resume)(rest, value)));
    }
    this.second.as_pin_mut().map_or_else(cancelled, |second| second.poll_in(turn))
}

impl<T, K: Continues<R>, R, E: EffectSet, A> Task for Sequel<T, K, R, E, A> {
    type Effects = E;
    type Output = A;
    awaited_whole!();

    #[inline]
    fn poll_in(self: Pin<&mut Self>, turn: &mut Turn<'_>) -> Poll<Outcome<A>> {
        let this = self.project();
        (this.poll)(this.halves, turn)
    }
}
