//! Evidence that is lent for one poll. This is the only unsafe code of the `async` feature.
//!
//! An `async` block takes no arguments when it is polled, so evidence reaches it through a pointer that is
//! set just for that poll. Safe code could only store the evidence in the block, and then every handler would
//! need a lock and `Send`, even on one thread. Each fact below names what enforces it, and
//! `tests/behaviour/safety.rs` tries to break it.
//!
//! 1. **A [`Scope`] reads only evidence that this thread is lending to its body.** A scope is just a number,
//!    which no other body has. Each use looks it up among the polls that are running on this thread, and
//!    panics if it is not there. The [`Body`] that lends has the same `E` as its scope.
//! 2. **A [`Call`] is touched only inside its handler's frame.** The frame records which thread is polling or
//!    dropping it, and a call checks that before it is polled or dropped. If the check fails, the call panics
//!    and is leaked, and with it the handler.
//! 3. **A call's borrows outlive it.** It is stored in the task of its operation, which has the arguments in
//!    its type and a destructor. The frame has the handler in its type and a destructor. So the borrow checker
//!    keeps both alive for as long as fact 2 lets the call run.
//! 4. **A frame changes threads only if its calls may.** [`Vouched`] is `Send` if the handler and the futures
//!    of its methods are, and no other frame around a [`Server`] is `Send`. By fact 2, what a call shares with
//!    its frame is used on the frame's thread alone.

use super::lock::Lock;
use super::server::Server;
use super::turn::{Progress, Turn};
use crate::eff::evidence::{EffectSet, Env, Outcome};
use crate::eff::seal::Fence;
use crate::effects::HandledBy;
use crate::effects::custom::Holds;
use alloc::boxed::Box;
use alloc::sync::Arc;
use core::alloc::Layout;
use core::cell::Cell;
use core::marker::PhantomData;
use core::mem::MaybeUninit;
use core::pin::Pin;
use core::ptr::NonNull;
use core::sync::atomic::{AtomicU64, AtomicUsize, Ordering::Relaxed};
use core::task::{Context, Poll};
use pin_project_lite::pin_project;

/// One poll of a body, on the stack of the thread that makes it.
struct Polling {
    body: u64,
    evidence: NonNull<()>,
    progress: NonNull<()>,
    outer: Option<NonNull<Self>>,
}

std::thread_local! {
    static INNERMOST: Cell<Option<NonNull<Polling>>> = const { Cell::new(None) };
    static NEXT_NUMBER: Cell<u64> = const { Cell::new(0) };
    static SPARE: Cell<Option<Box<Block>>> = const { Cell::new(None) };
}

/// A number that this process has not given out before. Each thread takes them in batches.
#[inline(always)]
fn fresh_number() -> u64 {
    const BATCH: u64 = 1 << 16;
    static BATCHES: AtomicU64 = AtomicU64::new(0);

    #[cold]
    fn next_batch() -> u64 {
        BATCHES.fetch_add(1, Relaxed).checked_mul(BATCH).expect("the numbers for async bodies have run out")
    }

    let number = NEXT_NUMBER.get();
    let number = if number.is_multiple_of(BATCH) { next_batch() } else { number };
    NEXT_NUMBER.set(number.wrapping_add(1));
    number
}

/// The lending end of a [`Scope`].
pub(super) struct Body<E>(u64, PhantomData<fn(E) -> E>);

/// An async body's way to its evidence. It is not `Copy`, so the body's `async` block owns it.
pub struct Scope<E>(u64, PhantomData<fn(E) -> E>);

impl<E: EffectSet> Body<E> {
    #[inline(always)]
    pub(super) fn new() -> (Self, Scope<E>) {
        let number = fresh_number();
        (Self(number, PhantomData), Scope(number, PhantomData))
    }

    /// Lets the scope reach `env` and `progress` while `poll` runs.
    #[inline(always)]
    pub(super) fn lend<R>(&self, env: Env<'_, E>, progress: &Progress<'_>, poll: impl FnOnce() -> R) -> R {
        struct Unlink(Option<NonNull<Polling>>);

        impl Drop for Unlink {
            #[inline(always)]
            fn drop(&mut self) {
                INNERMOST.set(self.0);
            }
        }

        let (evidence, progress) = (NonNull::from(&env).cast(), NonNull::from(progress).cast());
        let polling = Polling { body: self.0, evidence, progress, outer: INNERMOST.get() };
        INNERMOST.set(Some(NonNull::from(&polling)));
        // The fence keeps a continuation from pausing, and so from leaving this poll in the list.
        let _until_the_end = (Unlink(polling.outer), Fence::raise());
        poll()
    }
}

/// Calls `visit` on each poll that is running on this thread, from the innermost, until it gives a result.
#[inline(always)]
fn find_poll<R>(mut visit: impl FnMut(&Polling, &Progress<'_>) -> Option<R>) -> Option<R> {
    let mut next = INNERMOST.get();
    while let Some(polling) = next {
        // SAFETY: a poll is in the list only while `lend`, which borrows both, is running further up this stack.
        let (polling, progress) = unsafe { (polling.as_ref(), polling.as_ref().progress.cast().as_ref()) };
        if let Some(found) = visit(polling, progress) {
            return Some(found);
        }
        next = polling.outer;
    }
    None
}

impl<E: EffectSet> Scope<E> {
    /// Calls `f` with what is being lent to the body.
    #[inline(always)]
    pub(super) fn with<R>(&self, f: impl FnOnce(Env<'_, E>, &Progress<'_>) -> R) -> R {
        let lent = find_poll(|polling, _| (polling.body == self.0).then_some((polling.evidence, polling.progress)));
        let Some((evidence, progress)) = lent else { outside_its_poll() };
        // SAFETY: by fact 1 these are a live `Env<'_, E>` and `Progress`, and `f` cannot keep them.
        unsafe { f(evidence.cast::<Env<'_, E>>().read(), progress.cast().as_ref()) }
    }

    /// Calls `f` for the body's poll, and for each poll of another body that is running inside it.
    pub(super) fn each_poll(&self, f: impl Fn(&Progress<'_>)) {
        find_poll(|polling, progress| {
            f(progress);
            (polling.body == self.0).then_some(())
        });
    }
}

#[cold]
fn outside_its_poll() -> ! {
    panic!(
        "a step ran outside its effectful body: a closure or `async` block that performs must stay on the body's task"
    )
}

/// Which thread is inside a handler's frame, or zero.
#[derive(Clone, Default)]
struct Occupant(Arc<AtomicUsize>);

impl Occupant {
    #[inline(always)]
    fn this_thread() -> usize {
        INNERMOST.with(|local| NonNull::from(local).addr().get())
    }

    /// A thread finds its own mark only if it has stored it and not yet cleared it, whatever the ordering.
    #[inline(always)]
    fn is_this_thread(&self) -> bool {
        self.0.load(Relaxed) == Self::this_thread()
    }
}

/// Stands in front of a task whose handler has async methods. Its drop enters the frame, for the calls that are
/// dropped with the task. The frame's own drop, which comes next, leaves it for good.
pub struct Teardown(Occupant);

impl Drop for Teardown {
    fn drop(&mut self) {
        self.0.0.store(Occupant::this_thread(), Relaxed);
    }
}

/// What a frame and its calls share, whatever the handler's type.
#[derive(Default)]
pub(super) struct Common {
    occupant: Occupant,
    pub(super) lock: Lock,
    /// The two flags of a [`Turn`], on their way through a call's `async` block.
    pub(super) is_cancelled: Cell<bool>,
    pub(super) has_clean_up: Cell<bool>,
}

/// The evidence for what a handler's methods perform, while its frame is entered.
pub(super) struct Loan<E> {
    pub(super) common: Common,
    evidence: Cell<Option<NonNull<()>>>,
    effects: PhantomData<fn(E) -> E>,
}

impl<E> Loan<E> {
    pub(super) fn new() -> Self {
        Self { common: Common::default(), evidence: Cell::new(None), effects: PhantomData }
    }

    pub(super) fn teardown(&self) -> Teardown {
        Teardown(self.common.occupant.clone())
    }

    /// Leaves the frame.
    #[inline(always)]
    pub(super) fn recall(&self) {
        self.evidence.set(None);
        self.common.occupant.0.store(0, Relaxed);
    }
}

impl<E: EffectSet> Loan<E> {
    /// Enters the frame, and makes `env` available, while `f` runs.
    #[inline(always)]
    pub(super) fn lend<R>(&self, env: Env<'_, E>, f: impl FnOnce() -> R) -> R {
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
    pub(super) fn with<R>(&self, f: impl FnOnce(Env<'_, E>) -> R) -> R {
        let Some(env) = self.evidence.get() else { outside_its_poll() };
        // SAFETY: the pointer is set only during `lend`, to a live `Env<'_, E>`, and `f` cannot keep it.
        f(unsafe { env.cast::<Env<'_, E>>().read() })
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
struct Block(#[expect(dead_code, reason = "only its size matters")] MaybeUninit<[u8; 512]>);

#[inline(always)]
fn fits_block(layout: Layout) -> bool {
    layout.size() <= size_of::<Block>() && layout.align() <= align_of::<Block>()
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
            NonNull::from(Box::leak(spare.unwrap_or_else(|| Box::new(Block(MaybeUninit::uninit()))))).cast()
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
        unsafe { (*self.common.as_ptr()).occupant.is_this_thread().then(|| self.common.as_ref()) }
    }

    #[inline(always)]
    pub(super) fn poll(&mut self, turn: &mut Turn<'_>) -> Poll<Outcome<A>> {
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
    #[inline(always)]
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
                let block = Box::from_raw(self.future.cast::<Block>().as_ptr());
                // A thread that is ending keeps no spare, and the block is freed.
                let _ = SPARE.try_with(|spare| spare.set(Some(block)));
            } else {
                drop(Box::from_raw(self.future.as_ptr()));
            }
        }
    }
}

/// The frame `F` around a handler `H`, whose calls are `Send` if `Calls` is.
pub struct Vouched<F, H, Calls>(pub(super) F, PhantomData<fn() -> (H, Calls)>);

// SAFETY: by fact 4. `vouch` is the only way to make one, and `F` holds nothing but the handler.
unsafe impl<F, H: Send, Calls: Send> Send for Vouched<F, H, Calls> {}

/// The frame for `handler`.
#[inline]
pub(super) fn vouch<X: HandledBy<H>, H>(handler: H) -> Vouched<X::Frame, H, impl Sized> {
    fn tag<F, H, Calls>(frame: F, _: PhantomData<Calls>) -> Vouched<F, H, Calls> {
        Vouched(frame, PhantomData)
    }

    tag(X::Frame::hold(handler), X::calls())
}
