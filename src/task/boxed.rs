//! Async computations on the heap.

use super::computation::{Async, Task};
use crate::index::abort::Outcome;
use crate::task::body::step::awaited_whole;
use crate::task::loan::absorb::{Absorbing, Innermost};
use crate::task::poll::turn::Turn;
use alloc::boxed::Box;
use core::pin::Pin;
use core::task::Poll;

/// A `Send` async computation with a type that can be named. [`Async::boxed`] makes one.
pub type BoxAsync<'a, E, A> = Async<Pin<Box<dyn Task<Effects = E, Output = A> + Send + 'a>>>;

/// As [`BoxAsync`], for one thread. [`Async::boxed_local`] makes one.
pub type LocalBoxAsync<'a, E, A> = Async<Pin<Box<dyn Task<Effects = E, Output = A> + 'a>>>;

impl<T: Task + ?Sized> Task for Pin<Box<T>> {
    type Effects = T::Effects;
    type Output = T::Output;
    awaited_whole!();

    #[inline]
    fn poll_in(self: Pin<&mut Self>, turn: &mut Turn<'_>) -> Poll<Outcome<T::Output>> {
        self.get_mut().as_mut().poll_in(turn)
    }

    fn absorb(self: Pin<&mut Self>, stack: &mut Absorbing<'_, '_>) -> Option<Innermost> {
        self.get_mut().as_mut().absorb(stack)
    }
}

impl<T: Task> Async<T> {
    /// Moves the computation to the heap, and keeps its type. A recursive call needs it, as an
    /// `async fn` needs `Box::pin`.
    ///
    /// ```
    /// # use graded::{prelude::*, task::*}; futures::executor::block_on(async {
    /// #[effectful]
    /// async fn depth(n: u8) -> u8 {
    ///     if n == 0 { 0 } else { depth(n - 1).pinned().perform() + 1 }
    /// }
    ///
    /// assert_eq!(depth(3).await, 3);
    /// # });
    /// ```
    pub fn pinned(self) -> Async<Pin<Box<T>>> {
        Async { task: Box::pin(self.task) }
    }

    /// Moves the computation to the heap, which gives it a type that can be named.
    ///
    /// ```
    /// # use graded::{prelude::*, task::*}; futures::executor::block_on(async {
    /// let work: BoxAsync<'_, Effects![], u8> = eff!(async { 7 }).boxed();
    /// assert_eq!(work.await, 7);
    /// # });
    /// ```
    pub fn boxed<'a>(self) -> BoxAsync<'a, T::Effects, T::Output>
    where
        T: Send + 'a,
    {
        Async { task: Box::pin(self.task) }
    }

    /// As [`boxed`](Self::boxed), for a computation that is not `Send`.
    ///
    /// ```
    /// # use graded::{prelude::*, task::*}; futures::executor::block_on(async {
    /// let work: LocalBoxAsync<'_, Effects![], _> = eff!(async { std::rc::Rc::new(7) }).boxed_local();
    /// assert_eq!(*work.await, 7);
    /// # });
    /// ```
    pub fn boxed_local<'a>(self) -> LocalBoxAsync<'a, T::Effects, T::Output>
    where
        T: 'a,
    {
        Async { task: Box::pin(self.task) }
    }
}
