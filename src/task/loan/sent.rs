//! When a frame or a step may go to another thread, and what a handler's box holds: facts 4 and 6.

use super::link::WayToEvidence;
use crate::computation::frame::{Frame, Leave, Teardown};
use crate::computation::install::Install;
use crate::effects::custom::{AllHandledBy, HandledBy, Holds};
use crate::index::effect::EffectSet;
use crate::task::body::standing::Standing;
use crate::task::body::step::Performing;
use crate::task::combinators::strand::Strand;
use crate::task::computation::{Async, Task};
use crate::task::handlers::framed::FramedTask;
use crate::task::handlers::handled::{Calls, ErasedTask, HandledTask};
use crate::task::layer::{Flatten, Kind};
use crate::task::poll::halting::Halt;
use crate::task::poll::place::Stuck;
use crate::task::poll::progress::State;
use crate::task::time::timer::{SharedTimer, Timer};
use alloc::boxed::Box;
use core::marker::PhantomData;
use core::panic::AssertUnwindSafe;

// SAFETY: the flat form has the task and the frame. The other fields are a function pointer and a `Teardown`.
unsafe impl<T: Task<Kind: Kind<Way = W>>, W: Flatten<T, F, Flat: Send>, F, E: EffectSet, A> Send
    for FramedTask<T, F, E, A>
{
}

// SAFETY: by fact 6 the box holds the work and the frame, and by fact 4 the flat form has the handler's calls too.
unsafe impl<C, W, F, E, A> Send for HandledTask<C, F, E, A>
where
    C: Calls<Work: Task<Kind: Kind<Way = W>>>,
    W: Flatten<C::Work, (F, C), Flat: Send>,
{
}

// SAFETY: the step's other fields are a `WayToEvidence`, a `Standing` and a function pointer. A `B` is only in a
// variant that has no values.
unsafe impl<T, K: Kind<Way = W> + ?Sized, W: Flatten<T, (), Alone: Send>, L, B> Send for Performing<'_, T, K, L, B> {}

// SAFETY: its other fields are flags, a `Halt` and a `Stuck`. This spares the proof one level in each combinator.
unsafe impl<T: Send> Send for Strand<T> {}

/// The flat forms leave these out.
const _: () = {
    const fn is_send<T: Send>() {}
    is_send::<(Teardown, WayToEvidence<'_, ()>, Standing, State, Halt, Stuck)>();
};

/// The frame `F` around a handler `H`, in a [`HandledTask`].
pub struct Vouched<F, H>(pub(in crate::task) F, PhantomData<fn() -> H>);

// SAFETY: by fact 4. Only `handled` and `timer_frame` make one, and `F` holds nothing but the handler.
unsafe impl<F, H: Send> Send for Vouched<F, H> {}

/// The frame around a timer that has gone along to a child.
pub type TimerFrame = Vouched<<Timer as HandledBy<SharedTimer>>::Frame, SharedTimer>;

pub(in crate::task) fn timer_frame(timer: SharedTimer) -> TimerFrame {
    fn are_send<C: Send>(_: fn() -> PhantomData<C>) {}

    are_send(<Timer as HandledBy<SharedTimer>>::calls);
    Vouched(Holds::hold(timer), PhantomData)
}

struct Called<T, C>(PhantomData<fn() -> T>, PhantomData<C>);

impl<T, C> Calls for Called<T, C> {
    type Work = T;
}

/// Puts `handler` around `work`. `complete` makes the whole frame, and does nothing with the handler but hold it.
#[inline]
pub(in crate::task) fn handled<T: Task, X: AllHandledBy<H>, H, F: Frame<T::Effects> + Leave<T::Output>>(
    work: Async<T>,
    handler: H,
    complete: impl FnOnce(Vouched<X::Holder, H>) -> F,
) -> Async<HandledTask<impl Calls<Work = T>, F, F::Effects, F::Output>> {
    // It does not call the function, which is then not compiled.
    fn naming<T, C, F, E, A>(
        _: impl FnOnce() -> PhantomData<C>,
        framed: ErasedTask<E, A>,
    ) -> HandledTask<Called<T, C>, F, E, A> {
        HandledTask { framed: AssertUnwindSafe(framed), work: PhantomData, frame: PhantomData, calls: PhantomData }
    }

    let frame = complete(Vouched(X::Holder::hold(handler), PhantomData));
    // SAFETY: by fact 6.
    let framed = unsafe { erase(Box::new(Async { task: erase(Box::new(work.task)) }.install(frame).task)) };
    Async { task: naming::<T, _, F, _, _>(X::all_calls, framed) }
}

/// # Safety
///
/// The result must be used and dropped only while all that the task borrows is alive.
#[inline]
unsafe fn erase<'a, E, A>(task: Box<dyn Task<Effects = E, Output = A> + 'a>) -> ErasedTask<E, A> {
    // SAFETY: only the lifetime changes, and the caller promises that it is long enough.
    Box::into_pin(unsafe {
        core::mem::transmute::<Box<dyn Task<Effects = E, Output = A> + 'a>, Box<dyn Task<Effects = E, Output = A>>>(
            task,
        )
    })
}
