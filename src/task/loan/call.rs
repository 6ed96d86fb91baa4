//! How the calls of async operations stay inside their handler's frame: facts 2 to 4.

use super::link::outside_its_poll;
use crate::computation::frame::Teardown;
use crate::effects::cell::ValueCell;
use crate::effects::custom::{HandledBy, Holds};
use crate::index::abort::Outcome;
use crate::index::effect::{EffectSet, Env};
use crate::task::lock::{Lock, Sharing};
use crate::task::turn::Turn;
use alloc::boxed::Box;
use alloc::rc::Rc;
use alloc::sync::Arc;
use core::alloc::Layout;
use core::cell::Cell;
use core::marker::PhantomData;
use core::mem::MaybeUninit;
use core::pin::Pin;
use core::ptr::NonNull;
use core::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use core::task::{Context, Poll};
use pin_project_lite::pin_project;

std::thread_local! {
    static SPARE: Cell<Option<Box<Room>>> = const { Cell::new(None) };
    static THREAD_MARK: u8 = const { 0 };
}

/// Which thread is inside a handler's frame, or zero.
#[derive(Clone, Default)]
struct Occupant(Arc<AtomicUsize>);

impl Occupant {
    #[inline(always)]
    fn this_thread() -> usize {
        THREAD_MARK.with(|local| NonNull::from(local).addr().get())
    }

    /// A thread finds its own mark only if it has stored it and not yet cleared it, whatever the ordering.
    #[inline(always)]
    fn is_this_thread(&self) -> bool {
        self.0.load(Relaxed) == Self::this_thread()
    }
}

/// Stands in front of a task whose handler has async methods. Its drop enters the frame, for the calls that are
/// dropped with the task. The frame's own drop, which comes next, leaves it for good.
struct Entering(Occupant);

impl Drop for Entering {
    fn drop(&mut self) {
        self.0.0.store(Occupant::this_thread(), Relaxed);
    }
}

/// What a frame and its calls share, whatever the handler's type.
#[derive(Default)]
pub(in crate::task) struct Common {
    occupant: Occupant,
    pub(in crate::task) lock: Lock,
    /// The two flags of a [`Turn`], on their way through a call's `async` block.
    pub(in crate::task) is_cancelled: Cell<bool>,
    pub(in crate::task) has_clean_up: Cell<bool>,
}

/// The evidence for what a handler's methods perform, while its frame is entered.
pub(in crate::task) struct Loan<E> {
    pub(in crate::task) common: Common,
    evidence: Cell<Option<NonNull<()>>>,
    effects: PhantomData<fn(E) -> E>,
}

impl<E> Loan<E> {
    pub(in crate::task) fn new() -> Self {
        Self { common: Common::default(), evidence: Cell::new(None), effects: PhantomData }
    }

    pub(in crate::task) fn teardown(&self) -> Teardown {
        Box::new(Entering(self.common.occupant.clone()))
    }

    /// Leaves the frame.
    #[inline(always)]
    pub(in crate::task) fn recall(&self) {
        self.evidence.set(None);
        self.common.occupant.0.store(0, Relaxed);
    }
}

impl<E: EffectSet> Loan<E> {
    /// Enters the frame, and makes `env` available, while `f` runs.
    #[inline(always)]
    pub(in crate::task) fn lend<R>(&self, env: Env<'_, E>, f: impl FnOnce() -> R) -> R {
        struct Recall<'a, E>(&'a Loan<E>);

        impl<E> Drop for Recall<'_, E> {
            #[inline(always)]
            fn drop(&mut self) {
                self.0.recall();
            }
        }

        self.evidence.set(Some(NonNull::from(&env).cast()));
        self.common.occupant.0.store(Occupant::this_thread(), Relaxed);
        let _recall = Recall(self);
        f()
    }

    /// Calls `f` with the evidence that is being lent.
    #[inline(always)]
    pub(in crate::task) fn with<R>(&self, f: impl FnOnce(Env<'_, E>) -> R) -> R {
        let Some(env) = self.evidence.get() else { outside_its_poll() };
        // SAFETY: the pointer is set only during `lend`, to a live `Env<'_, E>`, and `f` cannot keep it.
        f(unsafe { env.cast::<Env<'_, E>>().read() })
    }
}

/// A share of a handler `H` whose methods perform `E`. The frame and each call in progress have one.
pub struct Server<H, E>(pub(in crate::task) Rc<Host<H, E>>);

/// A handler, with its lock and its evidence.
pub struct Host<H, E> {
    pub(in crate::task) handler: ValueCell<H>,
    pub(in crate::task) loan: Loan<E>,
    pub(in crate::task) needs: Option<Sharing>,
}

impl<H, E> Server<H, E> {
    /// What the shares point to.
    #[inline(always)]
    pub fn host(&self) -> &Host<H, E> {
        &self.0
    }

    #[inline(always)]
    pub(in crate::task) fn share(&self) -> Self {
        Self(Rc::clone(&self.0))
    }
}

/// An async operation in progress: a pinned box, whose memory the next call on this thread may reuse.
pub struct Call<A> {
    future: NonNull<dyn Future<Output = Outcome<A>>>,
    /// Points into the server, which the box keeps alive.
    common: NonNull<Common>,
}

// SAFETY: by facts 2 and 4. Another thread reads nothing but the occupant, which is atomic.
unsafe impl<A> Send for Call<A> {}

pin_project! {
    /// A future, and after it the server that it borrows from.
    struct Served<F, S> {
        #[pin]
        future: F,
        server: S,
    }
}

impl<F: Future, S> Future for Served<F, S> {
    type Output = F::Output;

    #[inline(always)]
    fn poll(self: Pin<&mut Self>, cx: &mut Context<'_>) -> Poll<F::Output> {
        self.project().future.poll(cx)
    }
}

/// Room for the future of most calls.
#[repr(align(16))]
struct Room(#[expect(dead_code, reason = "only its size matters")] MaybeUninit<[u8; 512]>);

#[inline(always)]
fn fits_block(layout: Layout) -> bool {
    layout.size() <= size_of::<Room>() && layout.align() <= align_of::<Room>()
}

impl<A> Call<A> {
    /// Boxes the future that `make` returns, and forgets what it borrows.
    ///
    /// # Safety
    ///
    /// It must borrow only the operation's arguments and `server.host()`, and be returned to the operation's
    /// task, so that fact 3 holds. `#[effect]` writes the only call, which holds none of the user's code.
    #[inline(always)]
    pub unsafe fn erase<'a, H: 'a, E: 'a, F: Future<Output = Outcome<A>> + 'a>(
        server: &Server<H, E>,
        make: impl FnOnce() -> F,
    ) -> Self {
        let memory: NonNull<Served<F, Server<H, E>>> = if fits_block(Layout::new::<Served<F, Server<H, E>>>()) {
            let spare = SPARE.try_with(Cell::take).ok().flatten();
            NonNull::from(Box::leak(spare.unwrap_or_else(|| Box::new(Room(MaybeUninit::uninit()))))).cast()
        } else {
            NonNull::from(Box::leak(Box::<Served<F, Server<H, E>>>::new_uninit())).cast()
        };
        // SAFETY: the memory is unused and fits. Then only the lifetime changes, and the caller promises that
        // it is long enough.
        let future = unsafe {
            memory.write(Served { future: make(), server: server.share() });
            core::mem::transmute::<
                NonNull<dyn Future<Output = Outcome<A>> + 'a>,
                NonNull<dyn Future<Output = Outcome<A>>>,
            >(memory)
        };
        Self { future, common: NonNull::from(&server.host().loan.common) }
    }

    /// What the call shares with its frame, if this thread is inside that.
    #[inline(always)]
    fn common<'a>(&self) -> Option<&'a Common> {
        // SAFETY: the box holds a share of the server until the call is dropped. Before the check, only the
        // occupant is borrowed.
        unsafe { if (*self.common.as_ptr()).occupant.is_this_thread() { Some(self.common.as_ref()) } else { None } }
    }

    #[inline(always)]
    pub(in crate::task) fn poll(&mut self, turn: &mut Turn<'_>) -> Poll<Outcome<A>> {
        let Some(common) = self.common() else { outside_its_poll() };
        common.is_cancelled.set(turn.is_cancelled);
        // SAFETY: this owns the future, which stays in place until it is dropped.
        let polled = unsafe { Pin::new_unchecked(self.future.as_mut()) }.poll(&mut Context::from_waker(turn.waker));
        if polled.is_pending() {
            turn.has_clean_up |= common.has_clean_up.take();
        }
        polled
    }
}

impl<A> Drop for Call<A> {
    /// Out of line, so that dropping an empty `Option` of a call is not.
    #[inline(never)]
    fn drop(&mut self) {
        if self.common().is_none() {
            if !std::thread::panicking() {
                outside_its_poll();
            }
            return;
        }
        // SAFETY: this owns the future, and `erase` chose the kind of box by the same test. If the
        // future's destructor panics, a block is leaked.
        unsafe {
            if fits_block(Layout::for_value(self.future.as_ref())) {
                self.future.drop_in_place();
                let block = Box::from_raw(self.future.cast::<Room>().as_ptr());
                // A thread that is ending keeps no spare, and the block is freed.
                let _ = SPARE.try_with(|spare| spare.set(Some(block)));
            } else {
                drop(Box::from_raw(self.future.as_ptr()));
            }
        }
    }
}

/// The frame `F` around a handler `H`, whose calls are `Send` if `Calls` is.
pub struct Vouched<F, H, Calls>(pub(in crate::task) F, PhantomData<fn() -> (H, Calls)>);

// SAFETY: by fact 4. `vouch` is the only way to make one, and `F` holds nothing but the handler.
unsafe impl<F, H: Send, Calls: Send> Send for Vouched<F, H, Calls> {}

/// The frame for `handler`.
#[inline]
pub(in crate::task) fn vouch<X: HandledBy<H>, H>(handler: H) -> Vouched<X::Frame, H, impl Sized> {
    fn tag<F, H, Calls>(frame: F, _: PhantomData<Calls>) -> Vouched<F, H, Calls> {
        Vouched(frame, PhantomData)
    }

    tag(X::Frame::hold(handler), X::calls())
}
