//! The tasks of async operations, and of the methods of a boxed handler.
//!
//! Each keeps its arguments in its type and has a destructor, so the borrow checker keeps them alive for its call.

use super::arena::Upkeep;
use super::arena::Word;
use super::call::{Arguments, ByDefault, ByMut, ByRef, Call, Calling, Held, Waiting, WaitingShared};
use super::linker::ChainBuilder;
use crate::computation::link::Linker;
use crate::index::abort::Outcome;
use crate::index::effect::EffectSet;
use crate::set::One;
use crate::task::body::step::awaited_whole;
use crate::task::computation::{Async, Task};
use crate::task::poll::turn::Turn;
use core::marker::PhantomData;
use core::pin::Pin;
use core::task::Poll;

/// An operation of `X` with the arguments `T`, whose method `M` starts.
pub struct AsyncOperation<X, T, A, M> {
    calling: Calling<A>,
    arguments: Option<T>,
    method: M,
    effect: PhantomData<fn() -> X>,
}

impl<X, T, A, M> Unpin for AsyncOperation<X, T, A, M> {}

impl<X, T, A, M> Drop for AsyncOperation<X, T, A, M> {
    #[inline]
    fn drop(&mut self) {}
}

/// Starts the method of an operation.
pub trait StartsMethod<X, T, A> {
    /// It takes the arguments if the method can start now.
    fn start(&self, arguments: &mut Option<T>, operation: &mut Calling<A>, turn: &Turn<'_>);
}

impl<X: Waiting, T, A, M: StartsMethod<X, T, A>> Task for AsyncOperation<X, T, A, M> {
    type Effects = One<X>;
    type Output = A;
    awaited_whole!();

    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn poll_in(self: Pin<&mut Self>, turn: &mut Turn<'_>) -> Poll<Outcome<A>> {
        let Self { calling, arguments, method, .. } = self.get_mut();
        if arguments.is_some() && !turn.is_cancelled() {
            method.start(arguments, calling, turn);
        }
        calling.poll(turn)
    }
}

/// A `&self` method.
pub struct Lending<X: Waiting, T, A>(ByRef<X, T, A>);

impl<X: Waiting, T, A> StartsMethod<X, T, A> for Lending<X, T, A> {
    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn start(&self, arguments: &mut Option<T>, calling: &mut Calling<A>, turn: &Turn<'_>) {
        calling.start_by_ref::<X, T>(arguments, self.0, turn);
    }
}

/// A `&mut self` method.
pub struct LendingMut<X: Waiting, T, A>(ByMut<X, T, A>);

impl<X: Waiting, T, A> StartsMethod<X, T, A> for LendingMut<X, T, A> {
    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn start(&self, arguments: &mut Option<T>, calling: &mut Calling<A>, turn: &Turn<'_>) {
        calling.start_by_mut::<X, T>(arguments, self.0, turn);
    }
}

/// A method of a shared handler, and the operation's default body if it has one.
pub struct OfShared<X: WaitingShared, T, A>(ByRef<X, T, A>, Option<ByDefault<X, T, A>>);

impl<X: WaitingShared, T, A> StartsMethod<X, T, A> for OfShared<X, T, A> {
    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn start(&self, arguments: &mut Option<T>, calling: &mut Calling<A>, turn: &Turn<'_>) {
        if let Some(arguments) = arguments.take() {
            calling.start_shared::<X, T>(arguments, (self.0, self.1), turn);
        }
    }
}

#[inline]
fn operation<X, T, A, M>(arguments: T, method: M) -> Async<AsyncOperation<X, T, A, M>> {
    Async { task: AsyncOperation { calling: Calling::NEW, arguments: Some(arguments), method, effect: PhantomData } }
}

/// An operation whose handler takes `&self`.
///
/// # Safety
///
/// `method` must give the call of the handler's own method for this operation, whose effects are then the handler's. It
/// must do nothing else with the handler. `#[effect]` writes the only uses, which hold none of the user's code.
#[inline]
pub unsafe fn by_ref<X: Waiting, T, A>(
    arguments: T,
    method: ByRef<X, T, A>,
) -> Async<AsyncOperation<X, T, A, Lending<X, T, A>>> {
    operation(arguments, Lending(method))
}

/// An operation whose handler takes `&mut self`.
///
/// # Safety
///
/// As for [`by_ref`].
#[inline]
pub unsafe fn by_mut<X: Waiting, T, A>(
    arguments: T,
    method: ByMut<X, T, A>,
) -> Async<AsyncOperation<X, T, A, LendingMut<X, T, A>>> {
    operation(arguments, LendingMut(method))
}

/// An operation of a shared effect.
///
/// # Safety
///
/// As for [`by_ref`]. The call must be `Send`, as the effect's handler trait demands, and `default` may give only a call
/// from `call_default`.
#[inline]
pub unsafe fn shared_operation<X: WaitingShared, T, A>(
    arguments: T,
    method: ByRef<X, T, A>,
    default: Option<ByDefault<X, T, A>>,
) -> Async<AsyncOperation<X, T, A, OfShared<X, T, A>>> {
    operation(arguments, OfShared(method, default))
}

/// A method of a boxed handler that performs at most `E`. `T` is the handler and the arguments, and `F` says whether the
/// call is `Send`.
pub struct BoxedCall<T, E, A, F>(Held<T, A>, PhantomData<fn() -> (E, F)>);

impl<T, E, A, F> Unpin for BoxedCall<T, E, A, F> {}

impl<T, E: EffectSet, A, F> Task for BoxedCall<T, E, A, F> {
    type Effects = E;
    type Output = A;
    awaited_whole!();

    fn poll_in(self: Pin<&mut Self>, turn: &mut Turn<'_>) -> Poll<Outcome<A>> {
        let (mut buffer, mut upkeep) = ([Word::uninit(); 16], Upkeep::default());
        let mut linker = ChainBuilder::new(turn.handlers, &mut buffer, &mut upkeep);
        // As `sub` does, since the handler's effects are only known to be at most `E`.
        linker.bind(|variable| !E::has_key(variable));
        let mut inner = Turn { handlers: linker.finish(), ..*turn };
        let polled = self.get_mut().0.poll(&mut inner);
        turn.has_clean_up = inner.has_clean_up;
        polled
    }
}

/// The method of a boxed handler.
///
/// # Safety
///
/// The effects of the call that `start` gives must be at most `E`, and if `F` is `AlwaysSend`, the call must be `Send`.
#[inline]
pub unsafe fn boxed_call<X, E, F, T, A>(
    arguments: T,
    start: for<'c> fn(Arguments<'c, T, (X, A)>) -> Call<'c, A>,
) -> Async<BoxedCall<T, E, A, F>> {
    Async { task: BoxedCall(Held::new(arguments, start), PhantomData) }
}
