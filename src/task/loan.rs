//! Evidence that is lent for one poll. This is the only unsafe code of the `async` feature.
//!
//! An `async` block takes no arguments when it is polled, so evidence reaches it through a [`Loan`]: a
//! pointer that is set just for that poll. Safe code could only store the evidence in the block, and
//! then every handler would need a lock and `Send`, even on one thread. It rests on three facts.
//!
//! 1. **A [`Scope`] stays in its body.** Only macro output can name it, and that uses it only in steps
//!    that it awaits at once. Each step also holds a `break` to the body's label, so rustc rejects a
//!    step that a user's macro moves into a closure or another `async` block. So a scope is used only
//!    while its body is being polled, on that thread.
//! 2. **A [`Call`] stays in its frame.** It is stored in the task of its operation, which also has the
//!    arguments' lifetimes in its type, and a destructor. That task is first polled inside the frame
//!    of the handler, and is then pinned there: frames own their tasks, and drop them first.
//! 3. **A frame and its calls move together.** They share an `Rc` that nothing outside the frame can
//!    reach. So the whole may be sent if the handler and the futures of its calls may, which is what
//!    [`Vouched`] checks. Without it the frame is not `Send`, and by fact 2 no call is outside one.

use super::body::{Running, Unstarted};
use super::{Async, Task};
use crate::eff::evidence::{Abort, EffectSet, Env, Outcome};
use crate::effects::HandledBy;
use crate::effects::custom::Holds;
use alloc::boxed::Box;
use core::alloc::Layout;
use core::cell::Cell;
use core::marker::{PhantomData, PhantomPinned};
use core::mem::MaybeUninit;
use core::pin::Pin;
use core::ptr::NonNull;
use core::task::{Context, Poll};

/// Evidence for `E`, while someone lends it.
pub struct Loan<E>(Cell<Option<NonNull<()>>>, PhantomData<fn(E) -> E>);

// SAFETY: the pointer is set only while the loan is borrowed, and a borrowed loan cannot be sent.
unsafe impl<E> Send for Loan<E> {}

impl<E> Loan<E> {
    pub(super) const fn new() -> Self {
        Self(Cell::new(None), PhantomData)
    }
}

impl<E: EffectSet> Loan<E> {
    /// Makes `env` available while `f` runs.
    #[inline(always)]
    pub(super) fn lend<R>(&self, env: Env<'_, E>, f: impl FnOnce() -> R) -> R {
        struct Recall<'a>(&'a Cell<Option<NonNull<()>>>);

        impl Drop for Recall<'_> {
            #[inline(always)]
            fn drop(&mut self) {
                self.0.set(None);
            }
        }

        self.0.set(Some(NonNull::from(&env).cast()));
        let _recall = Recall(&self.0);
        f()
    }

    /// Calls `f` with the evidence that is being lent.
    #[inline(always)]
    pub(super) fn with<R>(&self, f: impl FnOnce(Env<'_, E>) -> R) -> R {
        let env = self.0.get().expect("an effect was performed outside a poll of its computation");
        // SAFETY: the pointer is set only during `lend`, to a live `Env<'_, E>`, and `f` cannot keep it.
        f(unsafe { env.cast::<Env<'_, E>>().read() })
    }
}

/// What a body's task shares with its `async` block.
pub struct Shared<E> {
    pub(super) loan: Loan<E>,
    pub(super) abort: Cell<Option<Abort>>,
    /// The block points here, so references to the task around it must not claim to be unique.
    _pinned: PhantomPinned,
}

impl<E> Shared<E> {
    pub(super) const fn new() -> Self {
        Self { loan: Loan::new(), abort: Cell::new(None), _pinned: PhantomPinned }
    }

    /// The way here, for the block that is pinned beside this and dropped before it.
    pub(super) fn scope(self: Pin<&Self>) -> Scope<E> {
        Scope(NonNull::from(self.get_ref()))
    }
}

/// An async body's way to its evidence.
pub struct Scope<E>(NonNull<Shared<E>>);

// SAFETY: by fact 1, it is used only by the thread that is polling its body.
unsafe impl<E> Send for Scope<E> {}
// SAFETY: as above.
unsafe impl<E> Sync for Scope<E> {}

impl<E> Scope<E> {
    #[inline(always)]
    pub(super) fn shared(&self) -> &Shared<E> {
        // SAFETY: by fact 1, the body's task is being polled, so it is alive and pinned.
        unsafe { self.0.as_ref() }
    }
}

/// Makes a computation of an async body.
///
/// # Safety
///
/// The body must keep to fact 1: it uses its `Scope` only in futures that it awaits itself.
#[inline(always)]
pub unsafe fn async_block<E, B, F>(body: Unstarted<E, B, F>) -> Async<impl Task<Effects = E, Output = B::Output>>
where
    E: EffectSet,
    B: Future,
    F: FnOnce(Scope<E>) -> B,
{
    Async { task: Running::new(body) }
}

/// An async operation in progress: a pinned box, whose memory the next call on this thread may reuse.
pub struct Call<A>(NonNull<dyn Future<Output = Outcome<A>>>);

// SAFETY: by fact 3.
unsafe impl<A> Send for Call<A> {}

/// Room for the future of most calls.
#[repr(align(16))]
struct Block(#[expect(dead_code, reason = "only its size matters")] MaybeUninit<[u8; 512]>);

std::thread_local!(static SPARE: Cell<Option<Box<Block>>> = const { Cell::new(None) });

#[inline(always)]
fn fits_block(layout: Layout) -> bool {
    layout.size() <= size_of::<Block>() && layout.align() <= align_of::<Block>()
}

impl<A> Call<A> {
    /// Boxes the future that `make` returns, and forgets what it borrows.
    ///
    /// # Safety
    ///
    /// It must borrow only the operation's arguments and its handler, and be returned to the operation's
    /// task, so that fact 2 holds.
    #[inline(always)]
    pub unsafe fn erase<'a, F: Future<Output = Outcome<A>> + 'a>(make: impl FnOnce() -> F) -> Self {
        let memory: NonNull<F> = if fits_block(Layout::new::<F>()) {
            let spare = SPARE.try_with(Cell::take).ok().flatten();
            NonNull::from(Box::leak(spare.unwrap_or_else(|| Box::new(Block(MaybeUninit::uninit()))))).cast()
        } else {
            NonNull::from(Box::leak(Box::<F>::new_uninit())).cast()
        };
        // SAFETY: the memory is unused and fits an `F`. Then only the lifetime changes, and the caller
        // promises that it is long enough.
        unsafe {
            memory.write(make());
            Self(core::mem::transmute::<
                NonNull<dyn Future<Output = Outcome<A>> + 'a>,
                NonNull<dyn Future<Output = Outcome<A>>>,
            >(memory))
        }
    }

    #[inline(always)]
    pub(super) fn poll(&mut self, cx: &mut Context<'_>) -> Poll<Outcome<A>> {
        // SAFETY: this owns the future, which stays in place until it is dropped.
        unsafe { Pin::new_unchecked(self.0.as_mut()) }.poll(cx)
    }
}

impl<A> Drop for Call<A> {
    #[inline(always)]
    fn drop(&mut self) {
        // SAFETY: this owns the future, and `erase` chose the kind of box by the same test. If the
        // future's destructor panics, a block is leaked.
        unsafe {
            if fits_block(Layout::for_value(self.0.as_ref())) {
                self.0.drop_in_place();
                let block = Box::from_raw(self.0.cast::<Block>().as_ptr());
                // A thread that is ending keeps no spare, and the block is freed.
                let _ = SPARE.try_with(|spare| spare.set(Some(block)));
            } else {
                drop(Box::from_raw(self.0.as_ptr()));
            }
        }
    }
}

/// The frame `F` around a handler `H`, whose calls are `Send` if `Calls` is.
pub struct Vouched<F, H, Calls>(pub(super) F, PhantomData<fn() -> (H, Calls)>);

// SAFETY: by fact 3. `vouch` is the only way to make one, and `F` holds nothing but the handler.
unsafe impl<F, H: Send, Calls: Send> Send for Vouched<F, H, Calls> {}

/// The frame for `handler`.
#[inline]
pub(super) fn vouch<X: HandledBy<H>, H>(handler: H) -> Vouched<X::Frame, H, impl Sized> {
    fn tag<F, H, Calls>(frame: F, _: PhantomData<Calls>) -> Vouched<F, H, Calls> {
        Vouched(frame, PhantomData)
    }

    tag(X::Frame::hold(handler), X::calls())
}
