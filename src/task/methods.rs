//! The handlers and adapters of an async computation.

use super::computation::{Async, Task};
use super::framed::{FramedTask, Mapping};
use super::loan::call::{Vouched, vouch};
use crate::computation::base::InEffectfulBody;
use crate::computation::frame::{Handler, Widen};
use crate::computation::install::{Install, Installed};
use crate::effects::custom::{Answering, Finish, HandledBy};
use crate::index::combine::Combine;
use crate::index::effect::EffectSet;
use crate::index::removal::Without;
use crate::index::subset::Subset;
use crate::set::Union;

/// The index `Inner` under a handler of `X` that performs `E`.
pub(super) type Around<Inner, X, E> = Union<<Inner as Without<X>>::Rest, E>;

impl<T: Task> Async<T> {
    /// As [`Handle::handle`](crate::effects::Handle::handle). The result is `Send` if the handler and
    /// the futures of its methods are.
    #[inline]
    pub fn handle<X: HandledBy<H>, H>(
        self,
        _effect: X,
        handler: H,
    ) -> Async<
        FramedTask<T, Vouched<X::Frame, H, impl Sized>, Around<T::Effects, X, <X::Frame as Handler>::Needs>, T::Output>,
    >
    where
        T::Effects: Without<X, Rest: Combine<<X::Frame as Handler>::Needs>>,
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
    ) -> Async<FramedTask<T, Answering<Vouched<X::Frame, H, impl Sized>, H, A, F>, Around<T::Effects, X, E>, A>>
    where
        F: FnOnce(H, T::Output) -> A,
        E: EffectSet,
        <X::Frame as Handler>::Needs: Without<Finish<A>, Rest = E>,
        T::Effects: Without<X, Rest: Combine<E>>,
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
    pub fn perform(&self) -> T::Output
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
