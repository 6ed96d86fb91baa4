//! The type of async computations.

use super::framed::Mapping;
use super::loan::vouch;
use super::turn::Turn;
use crate::Combine;
use crate::eff::computation::{InEffectfulBody, finished};
use crate::eff::evidence::{EffectSet, Env, Outcome};
use crate::eff::frame::{Handler, Install, Installed, Widen};
use crate::eff::sieve::{Handling, Sieve};
use crate::eff::subset::Subset;
use crate::eff::verdict::HasHandler;
use crate::effects::custom::Answering;
use crate::effects::{Finish, HandledBy};
use crate::set::{One, Union};
use core::pin::Pin;
use core::task::{Context, Poll};
use pin_project_lite::pin_project;

/// The state machine inside an [`Async`]. It cannot be implemented by hand.
pub trait Task {
    /// The index.
    type Effects: EffectSet;
    /// What it returns.
    type Output;

    /// Polls under the given handlers, which must be the same ones each time. No other crate can name `Turn`.
    #[doc(hidden)]
    fn poll_in(self: Pin<&mut Self>, env: Env<'_, Self::Effects>, turn: &mut Turn<'_>) -> Poll<Outcome<Self::Output>>;
}

pin_project! {
    /// An async computation. It has the handler methods of an ordinary one.
    #[must_use = "an async computation does nothing until you `.perform()` or `.await` it"]
    pub struct Async<T> {
        #[pin]
        pub(super) task: T,
    }
}

impl<T: Task<Effects: EffectSet<First: HasHandler>>> Future for Async<T> {
    type Output = T::Output;

    #[inline]
    fn poll(self: Pin<&mut Self>, cx: &mut Context<'_>) -> Poll<T::Output> {
        self.project().task.poll_in(T::Effects::empty(), &mut Turn::new(cx.waker(), false)).map(finished)
    }
}

/// The index of `T` under a handler of `X` that performs `E`.
type Around<T, X, E> = Union<<<T as Task>::Effects as Sieve<Handling<One<X>>>>::Kept, E>;

impl<T: Task> Async<T> {
    /// As [`Handle::handle`](crate::effects::Handle::handle). The result is `Send` if the handler and
    /// the futures of its methods are.
    #[inline]
    pub fn handle<X: HandledBy<H>, H>(
        self,
        _effect: X,
        handler: H,
    ) -> Async<impl Task<Effects = Around<T, X, <X::Frame as Handler>::Needs>, Output = T::Output>>
    where
        T::Effects: Sieve<Handling<One<X>>, Kept: Combine<<X::Frame as Handler>::Needs>>,
    {
        self.install(vouch::<X, H>(handler))
    }

    /// As [`Handle::handle_with`](crate::effects::Handle::handle_with).
    #[inline]
    pub fn handle_with<X: HandledBy<H>, H, A, F, E>(
        self,
        _effect: X,
        handler: H,
        on_return: F,
    ) -> Async<impl Task<Effects = Around<T, X, E>, Output = A>>
    where
        F: FnOnce(H, T::Output) -> A,
        E: EffectSet,
        <X::Frame as Handler>::Needs: Sieve<Handling<One<Finish<A>>>, Kept = E>,
        T::Effects: Sieve<Handling<One<X>>, Kept: Combine<E>>,
    {
        self.install(Answering::<_, H, A, F>::new(vouch::<X, H>(handler), on_return))
    }

    /// Applies a plain function to the output.
    #[inline]
    pub fn map<B>(self, f: impl FnOnce(T::Output) -> B) -> Async<impl Task<Effects = T::Effects, Output = B>> {
        self.install(Mapping(f))
    }

    /// Subeffecting: the same computation at the larger index `E`.
    #[inline]
    pub fn sub<E: EffectSet>(self) -> Installed<Self, Widen<E>>
    where
        T::Effects: Subset<E>,
    {
        self.install(Widen::default())
    }

    /// Runs the computation as one step of an async effectful body, and gives its output.
    ///
    /// The macros rewrite this call. Anywhere else it does not compile.
    pub fn perform(self) -> T::Output
    where
        T::Output: InEffectfulBody,
    {
        T::Output::impossible()
    }

    /// Does not compile: it is here to say that an async computation is awaited.
    #[doc(hidden)]
    pub fn run(self) -> T::Output
    where
        T::Output: RunsAsync,
    {
        T::Output::impossible()
    }
}

/// Implemented by nothing.
#[diagnostic::on_unimplemented(
    message = "an async computation cannot be `.run()`",
    label = "this is async",
    note = "once its effects are handled it is a future: `.await` it, or give it to an executor"
)]
pub trait RunsAsync {
    /// Stands for the missing executor.
    fn impossible() -> !;
}
