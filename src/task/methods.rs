//! The handlers and adapters of an async computation.

use super::computation::{Async, Task};
use super::loan::boxed_frame::{HandledTask, handled, named};
use crate::computation::base::InEffectfulBody;
use crate::computation::frame::{Handler, Widen};
use crate::computation::install::{Install, Installed};
use crate::effects::custom::{AllHandledBy, Answering, Finish, Holds};
use crate::effects::futures::{Calls, Futures};
use crate::index::combine::Combine;
use crate::index::effect::EffectSet;
use crate::index::removal::{Handling, Retain, Without};
use crate::index::subset::Subset;
use crate::set::Union;
use crate::task::handlers::framed::Mapping;
use crate::task::handlers::handled::Plainly;

/// The index `Inner` under a handler of `Set` that performs `E`.
pub(super) type Around<Inner, Set, E> = Union<<Inner as Retain<Handling<Set>>>::Kept, E>;

/// The handler `H` of `X` can go around the task `Self`.
///
/// Rustc proves the bounds of an opaque type at each mention of it, and so those of every handler inside. It keeps the
/// proof of this one, which has no associated type in it.
pub trait FitsUnder<X: AllHandledBy<H>, H>:
    Task<Effects: Retain<Handling<X::Set>, Kept: Combine<<X::Holder as Handler>::Needs>>>
{
}

impl<T, X: AllHandledBy<H>, H> FitsUnder<X, H> for T where
    T: Task<Effects: Retain<Handling<X::Set>, Kept: Combine<<X::Holder as Handler>::Needs>>>
{
}

/// The same, for a handler that performs `E` besides its answer.
pub trait FitsUnderAnswer<Set: EffectSet, E: EffectSet>:
    Task<Effects: Retain<Handling<Set>, Kept: Combine<E>>>
{
}

impl<T: Task<Effects: Retain<Handling<Set>, Kept: Combine<E>>>, Set: EffectSet, E: EffectSet> FitsUnderAnswer<Set, E>
    for T
{
}

impl<T: Task> Async<T> {
    /// As [`Handle::handle`](crate::effects::Handle::handle). The result is `Send` if the handler and
    /// the futures of its methods are.
    ///
    /// ```
    /// # use graded::{prelude::*, task::*}; futures::executor::block_on(async {
    /// #[effect]
    /// trait Prices {
    ///     async fn of(item: &str) -> usize;
    /// }
    ///
    /// assert_eq!(Prices::of("tea").handle(Prices, graded::effects::from_fn(|item: &str| item.len())).await, 3);
    /// # });
    /// ```
    #[inline]
    pub fn handle<X: AllHandledBy<H>, H>(
        self,
        _effect: X,
        handler: H,
    ) -> Async<
        HandledTask<
            <X::AllFutures as Futures>::Around<T, impl Calls<Work = T>>,
            Plainly<X::Holder>,
            H,
            Around<T::Effects, X::Set, <X::Holder as Handler>::Needs>,
            T::Output,
        >,
    >
    where
        T: FitsUnder<X, H>,
    {
        handled(self, Plainly(X::Holder::hold(handler)), named::<T, X, H>())
    }

    /// As [`Handle::handle_with`](crate::effects::Handle::handle_with).
    ///
    /// ```
    /// # use graded::{prelude::*, task::*}; futures::executor::block_on(async {
    /// #[effect]
    /// trait Ids {
    ///     async fn next() -> u32;
    /// }
    ///
    /// struct Counter(u32);
    ///
    /// #[handler]
    /// impl IdsHandler for Counter {
    ///     async fn next(&mut self) -> u32 {
    ///         self.0 += 1;
    ///         self.0
    ///     }
    /// }
    ///
    /// assert_eq!(Ids::next().handle_with(Ids, Counter(6), |counter, id| (id, counter.0)).await, (7, 7));
    /// # });
    /// ```
    ///
    /// # Panics
    ///
    /// If the effect is shared, and a child or a guard still has the handler at the end. Put [`scope`](super::scope) around the work.
    #[inline]
    pub fn handle_with<X: AllHandledBy<H>, H, A, F, E>(
        self,
        _effect: X,
        handler: H,
        on_return: F,
    ) -> Async<
        HandledTask<
            <X::AllFutures as Futures>::Around<T, impl Calls<Work = T>>,
            Answering<X::Holder, H, A, F>,
            (H, A, F),
            Around<T::Effects, X::Set, E>,
            A,
        >,
    >
    where
        F: FnOnce(H, T::Output) -> A,
        E: EffectSet,
        <X::Holder as Handler>::Needs: Without<Finish<A>, Rest = E>,
        T: FitsUnderAnswer<X::Set, E>,
    {
        handled(self, Answering::<_, H, A, F>::new(X::Holder::hold(handler), on_return), named::<T, X, H>())
    }

    /// Applies a plain function to the output.
    ///
    /// ```
    /// # use graded::{prelude::*, task::*}; futures::executor::block_on(async {
    /// assert_eq!(eff!(async { 20 }).map(|n| n + 1).await, 21);
    /// # });
    /// ```
    #[inline]
    pub fn map<B>(self, f: impl FnOnce(T::Output) -> B) -> Async<impl Task<Effects = T::Effects, Output = B>> {
        self.install(Mapping(f))
    }

    /// Subeffecting: the same computation at the larger index `E`.
    ///
    /// ```
    /// # use graded::{prelude::*, task::*}; futures::executor::block_on(async {
    /// label!(Port: u16);
    /// let wider = eff!(async { 7 }).sub::<Effects![Ask<Port>]>();
    /// assert_eq!(wider.provide(Port, 80).await, 7);
    /// # });
    /// ```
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
    ///
    /// ```
    /// # use graded::{prelude::*, task::*}; futures::executor::block_on(async {
    /// let inner = eff!(async { 20 });
    /// assert_eq!(eff!(async { inner.perform() + 1 }).await, 21);
    /// # });
    /// ```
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
