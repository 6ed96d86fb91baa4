//! The calls of async operations, which borrow from their handlers across polls: facts 4 to 6.

use super::chain::{HandlerChain, Keeper};
use super::link::outside_its_poll;
use super::spare::SpareBox;
use super::stack::is_inside;
use crate::computation::link::Methods;
use crate::effects::inherit::Inheritable;
use crate::effects::shared::{SharedEffect, WithOwnHandlers};
use crate::index::abort::Outcome;
use crate::index::effect::{Effect, Source};
use crate::index::usage::Sharing;
use crate::task::computation::{Async, Task};
use crate::task::handlers::lock::Seat;
use crate::task::poll::turn::{Turn, Wish, cancelled};
use alloc::sync::Arc;
use core::marker::PhantomData;
use core::mem::{ManuallyDrop, MaybeUninit};
use core::panic::AssertUnwindSafe;
use core::pin::Pin;
use core::ptr::NonNull;
use core::task::{Poll, Waker};

/// An effect that has async operations.
pub trait Waiting: Effect {
    /// The trait object of a handler's async methods.
    type Methods: ?Sized;
}

/// The async methods of a handler.
///
/// # Safety
///
/// `handler` must be the pointer that `ServedBy::methods` was given, as the [`Waiting::Methods`] of that effect.
#[inline]
pub unsafe fn methods<T: ?Sized>(handler: *mut T) -> Option<Methods> {
    assert!(size_of::<*mut T>() == size_of::<Methods>());
    // SAFETY: the sizes are equal, and the result may hold any bytes.
    Some(Methods(unsafe { core::mem::transmute_copy::<*mut T, MaybeUninit<_>>(&handler) }))
}

impl Methods {
    /// # Safety
    ///
    /// They must be the methods of a handler of `X`.
    #[inline]
    unsafe fn of<X: Waiting>(self) -> *mut X::Methods {
        // SAFETY: `methods` made them of such a pointer.
        unsafe { core::mem::transmute_copy(&self.0) }
    }
}

/// A handler's method in progress, which borrows for `'call`.
pub struct Call<'call, A>(SpareBox<dyn Method<A> + 'call>);

trait Method<A> {
    fn poll(self: Pin<&mut Self>, turn: &mut Turn<'_>) -> Poll<Outcome<A>>;
}

impl<T: Task> Method<T::Output> for T {
    #[inline]
    fn poll(self: Pin<&mut Self>, turn: &mut Turn<'_>) -> Poll<Outcome<T::Output>> {
        self.poll_in(turn)
    }
}

impl<'call, A> Call<'call, A> {
    /// Boxes the work of a method.
    #[inline]
    pub fn new<T: Task<Output = A> + 'call>(method: Async<T>) -> Self {
        // SAFETY: the closure only coerces the pointer.
        Self(unsafe { SpareBox::new(method.task, |task| task as NonNull<dyn Method<A> + 'call>) })
    }

    /// # Safety
    ///
    /// The result must be polled and dropped only while all that it borrows is alive.
    #[inline]
    unsafe fn extend(self) -> Call<'static, A> {
        // SAFETY: only the lifetime changes, and the caller promises that it is long enough.
        unsafe { core::mem::transmute::<Self, Call<'static, A>>(self) }
    }
}

/// The arguments `T` of an async operation. As a parameter, it implies that they and `Rest` outlive `'call`.
pub struct Arguments<'call, T: 'call, Rest: 'call>(pub T, PhantomData<fn() -> &'call (T, Rest)>);

impl<T, Rest> Arguments<'_, T, Rest> {
    /// Wraps them.
    #[inline]
    pub fn new(arguments: T) -> Self {
        Self(arguments, PhantomData)
    }
}

/// Starts the `&self` method of one operation of `X`, whose arguments are `T`.
pub type ByRef<X, T, A> = for<'c> fn(&'c <X as Waiting>::Methods, Arguments<'c, T, (X, A)>) -> Call<'c, A>;

/// Starts the `&mut self` method of one operation of `X`, whose arguments are `T`.
pub type ByMut<X, T, A> = for<'c> fn(&'c mut <X as Waiting>::Methods, Arguments<'c, T, (X, A)>) -> Call<'c, A>;

/// Starts the default body of an operation of the shared effect `X`, or gives the arguments back if the handler has the
/// method.
pub type ByDefault<X, T, A> =
    for<'c> fn(&Arc<<X as SharedEffect>::Table>, Arguments<'c, T, (X, A)>) -> Result<Call<'c, A>, T>;

/// An operation, from the lookup of its handler to its end. Whoever has one also has its arguments in its type.
pub struct Calling<A>(ManuallyDrop<AssertUnwindSafe<Option<Found<A>>>>);

// SAFETY: by fact 6. A call is touched only inside its stack, whose type says whether it may change threads, or else
// its effect says that it is `Send`.
unsafe impl<A> Send for Calling<A> {}

/// Each field borrows from later ones.
struct Found<A> {
    /// Nothing, while it waits for the lock.
    call: Option<Call<'static, A>>,
    seat: Option<Seat<'static>>,
    inside: HandlerChain<'static>,
    holder: Holder,
}

/// What keeps a call's handler alive.
enum Holder {
    Stack(u64),
    Share { has_clean_up: bool, _handler: Share },
}

/// An `Arc` of a type that has been forgotten.
type Share = Arc<dyn Send + Sync>;

impl<A> Calling<A> {
    pub(in crate::task) const NEW: Self = Self(ManuallyDrop::new(AssertUnwindSafe(None)));

    /// Finds the handler of `X` and takes its lock. Gives its methods, unless it has to wait.
    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn admit<X: Waiting>(&mut self, sharing: Sharing, turn: &Turn<'_>) -> Option<Methods> {
        let server = turn.handlers.find::<X>().1.expect("a handler of async operations is installed by `handle`");
        assert!(server.lock.is_some() || sharing == Sharing::Shared, "a handler that is lent as `&mut` has a lock");
        let found = self.0.0.get_or_insert_with(|| {
            let holder = match server.keeper {
                Keeper::Stack(stack) => Holder::Stack(stack),
                Keeper::Shares(owner) => Holder::Share { has_clean_up: false, _handler: owner() },
            };
            // SAFETY: by fact 4 the lock and the chain are touched only inside their stack. A share has neither.
            let (lock, inside) =
                unsafe { (server.lock.map(|lock| &*core::ptr::from_ref(lock)), server.inside.extend()) };
            Found { call: None, seat: lock.map(|lock| Seat::new(lock, sharing)), inside, holder }
        });
        found.seat.as_mut().is_none_or(|seat| seat.acquire(turn.waker, *turn.place)).then_some(server.methods)
    }

    /// # Safety
    ///
    /// `call` may borrow only the arguments, and the handler that `admit` has found.
    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    unsafe fn begin(&mut self, call: Call<'_, A>) {
        let place = &mut self.0.0.as_mut().expect("the handler has been found").call;
        // SAFETY: by facts 4 and 6. The place is empty, and so needs no drop.
        core::mem::forget(place.replace(unsafe { call.extend() }));
    }

    /// Starts a `&self` method of the handler of `X`, if the lock allows that now.
    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(in crate::task) fn start_by_ref<X: Waiting, T>(
        &mut self,
        arguments: &mut Option<T>,
        method: ByRef<X, T, A>,
        turn: &Turn<'_>,
    ) {
        let Some(methods) = self.admit::<X>(Sharing::Shared, turn) else { return };
        let Some(arguments) = arguments.take() else { return };
        // SAFETY: by fact 2 it is a handler of `X`, and by fact 5 nothing has it as `&mut` until the call is dropped.
        unsafe { self.begin(method(&*methods.of::<X>(), Arguments::new(arguments))) };
    }

    /// Starts a `&mut self` method of the handler of `X`, if the lock allows that now.
    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(in crate::task) fn start_by_mut<X: Waiting, T>(
        &mut self,
        arguments: &mut Option<T>,
        method: ByMut<X, T, A>,
        turn: &Turn<'_>,
    ) {
        let Some(methods) = self.admit::<X>(Sharing::Exclusive, turn) else { return };
        let Some(arguments) = arguments.take() else { return };
        // SAFETY: by fact 2 it is a handler of `X`, and by fact 5 nothing else has it until the call is dropped.
        unsafe { self.begin(method(&mut *methods.of::<X>(), Arguments::new(arguments))) };
    }

    /// Starts a method of the handler of the shared effect `X`, or else the operation's default body.
    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(in crate::task) fn start_shared<X: WaitingShared, T>(
        &mut self,
        mut arguments: T,
        (method, default): (ByRef<X, T, A>, Option<ByDefault<X, T, A>>),
        turn: &Turn<'_>,
    ) {
        let table = turn.handlers.evidence::<X>();
        let SharedServer { methods, inside, owner } = X::server(table.share());
        let call = 'call: {
            if let Some(default) = default {
                match table.with(|table| default(table, Arguments::new(arguments))) {
                    Ok(call) => break 'call call,
                    Err(unused) => arguments = unused,
                }
            }
            // SAFETY: they are the methods of a handler of `X` that is only ever lent as `&`, and `owner` keeps it.
            method(unsafe { &*methods.of::<X>() }, Arguments::new(arguments))
        };
        // SAFETY: the call borrows the arguments, and what `owner` keeps alive.
        let (call, holder) = (Some(unsafe { call.extend() }), Holder::Share { has_clean_up: false, _handler: owner });
        self.0.0 = Some(Found { call, seat: None, inside, holder });
    }

    /// Polls the method, under the handlers outside its own. It is pending if the method has not started.
    #[inline]
    pub(in crate::task) fn poll(&mut self, turn: &mut Turn<'_>) -> Poll<Outcome<A>> {
        let Some(Found { call, seat, inside, holder }) = &mut self.0.0 else {
            assert!(turn.is_cancelled(), "polled after it ended");
            return cancelled();
        };
        let polled = match call {
            Some(call) => {
                if let Holder::Share { has_clean_up, .. } = holder {
                    // It stays so if the method unwinds.
                    *has_clean_up = true;
                }
                let mut inner = Turn { handlers: *inside, has_clean_up: false, ..*turn };
                let polled = call.0.as_mut().poll(&mut inner);
                turn.has_clean_up |= inner.has_clean_up;
                polled
            }
            None if turn.is_cancelled() => cancelled(),
            None => return Poll::Pending,
        };
        if polled.is_ready() {
            self.0.0 = None;
        } else if let Some(seat) = seat {
            seat.keep(*turn.place);
        } else if let Holder::Share { has_clean_up, .. } = holder {
            *has_clean_up = turn.has_clean_up;
        }
        polled
    }

    #[cold]
    fn abandon(&mut self) {
        match &mut self.0.0 {
            Some(Found { holder: Holder::Stack(stack), .. }) if !is_inside(*stack) => {
                // The call is leaked. Its handler may be gone, or on another thread.
                if !std::thread::panicking() {
                    outside_its_poll();
                }
                return;
            }
            // It has its own handlers, so its destructors can have them however it is dropped.
            Some(Found { holder: Holder::Share { has_clean_up: true, .. }, .. }) => {
                _ = self.poll(&mut Turn::outermost(Waker::noop(), Wish::Discard));
            }
            _ => {}
        }
        self.0.0 = None;
    }
}

impl<A> Drop for Calling<A> {
    #[inline]
    fn drop(&mut self) {
        if self.0.0.is_some() {
            self.abandon();
        }
    }
}

/// A shared effect that has async operations.
pub trait WaitingShared: Waiting + SharedEffect {
    /// The async side of a handler's table.
    fn server(table: Arc<<Self as SharedEffect>::Table>) -> SharedServer;
}

/// The async methods of a shared handler, and what a call of one needs.
pub struct SharedServer {
    methods: Methods,
    inside: HandlerChain<'static>,
    owner: Share,
}

impl SharedServer {
    /// # Safety
    ///
    /// `erase` must give its argument as the [`Waiting::Methods`] of the effect that this is the table of.
    #[inline]
    pub unsafe fn new<H: Send + Sync + 'static, E: Inheritable, T: ?Sized>(
        table: Arc<WithOwnHandlers<H, E>>,
        erase: impl FnOnce(*mut H) -> *mut T,
    ) -> Self {
        let handler = erase(core::ptr::from_ref(table.handler()).cast_mut());
        // SAFETY: the caller promises it. The chain is in the table, which goes with it.
        let (methods, inside) = unsafe { (methods(handler), table.inside().extend()) };
        Self { methods: methods.expect("a handler has methods"), inside, owner: table }
    }
}

/// A call that keeps `T`, which it borrows from, in its type and not in a lifetime.
pub(in crate::task) struct Held<T, A> {
    call: AssertUnwindSafe<Call<'static, A>>,
    /// With the destructor, it keeps the borrows in `T` alive for as long as the call.
    borrowed: PhantomData<T>,
}

impl<T, A> Drop for Held<T, A> {
    fn drop(&mut self) {}
}

impl<T, A> Held<T, A> {
    pub(in crate::task) fn new<R>(arguments: T, start: for<'c> fn(Arguments<'c, T, (R, A)>) -> Call<'c, A>) -> Self {
        // SAFETY: `start` works for any lifetime that `T` outlives, so the call borrows nothing else.
        Self { call: AssertUnwindSafe(unsafe { start(Arguments::new(arguments)).extend() }), borrowed: PhantomData }
    }

    pub(in crate::task) fn poll(&mut self, turn: &mut Turn<'_>) -> Poll<Outcome<A>> {
        self.call.0.0.as_mut().poll(turn)
    }
}
