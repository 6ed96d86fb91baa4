//! How the calls of async operations stay inside their handler's frame: facts 2 to 4.

use super::link::outside_its_poll;
use crate::computation::frame::Teardown;
use crate::effects::cell::ValueCell;
use crate::effects::custom::{borrowed, borrowed_mut};
use crate::index::abort::Outcome;
use crate::index::effect::{EffectSet, Env};
use crate::task::computation::{Async, Task};
use crate::task::handlers::lock::{Lock, Seat};
use crate::task::handlers::queue::Sharing;
use crate::task::poll::turn::{Turn, cancelled};
use alloc::boxed::Box;
use alloc::rc::Rc;
use alloc::sync::Arc;
use core::alloc::Layout;
use core::cell::Cell;
use core::marker::PhantomData;
use core::mem::{ManuallyDrop, MaybeUninit};
use core::pin::Pin;
use core::ptr::NonNull;
use core::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use core::task::Poll;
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

/// The evidence for what a handler's methods perform, while its frame is entered.
pub(in crate::task) struct Loan<E> {
    occupant: Occupant,
    evidence: Cell<Option<NonNull<()>>>,
    effects: PhantomData<fn(E) -> E>,
}

impl<E> Loan<E> {
    pub(in crate::task) fn new() -> Self {
        Self { occupant: Occupant::default(), evidence: Cell::new(None), effects: PhantomData }
    }

    pub(in crate::task) fn teardown(&self) -> Teardown {
        Box::new(Entering(self.occupant.clone()))
    }

    /// Leaves the frame.
    #[inline(always)]
    pub(in crate::task) fn recall(&self) {
        self.evidence.set(None);
        self.occupant.0.store(0, Relaxed);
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
        self.occupant.0.store(Occupant::this_thread(), Relaxed);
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
///
/// `V` says which part of `E` is that of the methods for one effect.
pub struct Server<H, E, V = Alone>(pub(in crate::task) Rc<Host<H, E>>, pub(in crate::task) PhantomData<fn() -> V>);

/// `Self` finds the evidence for `Part` in that for `E`.
pub trait View<E: EffectSet, Part: EffectSet> {
    /// Whether the handler has other effects, whose methods may take `&mut self`.
    const HAS_OTHERS: bool;

    /// Finds it.
    fn part<'h>(env: &'h Env<'_, E>) -> Env<'h, Part>;
}

/// The view of a handler's only effect.
pub enum Alone {}

impl<E: EffectSet> View<E, E> for Alone {
    const HAS_OTHERS: bool = false;

    #[inline(always)]
    fn part<'h>(env: &'h Env<'_, E>) -> Env<'h, E> {
        env.shorten()
    }
}

/// A handler, with its lock and its evidence.
pub(in crate::task) struct Host<H, E> {
    pub(in crate::task) handler: ValueCell<H>,
    pub(in crate::task) lock: Lock,
    pub(in crate::task) loan: Loan<E>,
    pub(in crate::task) needs: Option<Sharing>,
}

impl<H, E, V> Server<H, E, V> {
    #[inline(always)]
    pub(in crate::task) fn share<W>(&self) -> Server<H, E, W> {
        Server(Rc::clone(&self.0), PhantomData)
    }
}

/// An async operation in progress: a pinned box, whose memory the next call on this thread may reuse.
pub struct Call<A> {
    method: NonNull<dyn Method<A>>,
    /// Points into the server, which the box keeps alive.
    occupant: NonNull<Occupant>,
}

// SAFETY: by facts 2 and 4. Another thread reads nothing but the occupant, which is atomic.
unsafe impl<A> Send for Call<A> {}

/// A task that has its evidence.
trait Method<A> {
    fn poll(self: Pin<&mut Self>, turn: &mut Turn<'_>) -> Poll<Outcome<A>>;
}

pin_project! {
    /// The task `T` of a handler's method, which `F` makes once it has the lock. Each field borrows from later ones.
    struct Served<'a, T, B, F, H, E, V> {
        #[pin]
        task: Option<T>,
        borrow: Option<B>,
        start: Option<F>,
        seat: Seat<'a>,
        server: Server<H, E, V>,
    }
}

impl<T: Task, B, F: FnOnce() -> (Async<T>, B), H, E: EffectSet, V: View<E, T::Effects>> Method<T::Output>
    for Served<'_, T, B, F, H, E, V>
{
    #[inline(always)]
    fn poll(self: Pin<&mut Self>, turn: &mut Turn<'_>) -> Poll<Outcome<T::Output>> {
        let mut this = self.project();
        if let Some(start) = this.start.take_if(|_| !turn.is_cancelled() && this.seat.acquire(turn)) {
            let (method, borrow) = start();
            *this.borrow = Some(borrow);
            this.task.set(Some(method.task));
        }
        let Some(task) = this.task.as_pin_mut() else {
            return if turn.is_cancelled() { cancelled() } else { Poll::Pending };
        };
        let polled = this.server.0.loan.with(|env| task.poll_in(V::part(&env), turn));
        if polled.is_pending() {
            this.seat.keep(turn.place);
        }
        polled
    }
}

/// Room for most calls.
#[repr(align(16))]
struct Room(#[expect(dead_code, reason = "only its size matters")] MaybeUninit<[u8; 512]>);

#[inline(always)]
fn fits_block(layout: Layout) -> bool {
    layout.size() <= size_of::<Room>() && layout.align() <= align_of::<Room>()
}

impl<A> Call<A> {
    /// The call of a `&self` method. `is_locked` says whether any operation of the effect takes `&mut self`.
    ///
    /// # Safety
    ///
    /// `method` must borrow only the operation's arguments, and give the handler to nothing but the task that it
    /// returns. The call must go to the operation's task, so that fact 3 holds. `#[effect]` writes the only uses, which
    /// hold none of the user's code.
    #[inline(always)]
    pub unsafe fn shared<'a, H, E: EffectSet, V: View<E, T::Effects>, T: Task<Output = A> + 'a>(
        server: &'a Server<H, E, V>,
        is_locked: bool,
        method: impl FnOnce(&'a H) -> Async<T> + 'a,
    ) -> Self {
        let handler = &server.0.handler;
        let start = move || {
            let borrow = borrowed(handler);
            // SAFETY: the box keeps the borrow until the task has been dropped.
            (method(unsafe { NonNull::from(&*borrow).as_ref() }), borrow)
        };
        // SAFETY: the caller promises it.
        unsafe { Self::erase(server, (is_locked || V::HAS_OTHERS).then_some(Sharing::Shared), start) }
    }

    /// The call of a `&mut self` method.
    ///
    /// # Safety
    ///
    /// As for [`shared`](Self::shared).
    #[inline(always)]
    pub unsafe fn exclusive<'a, H, E: EffectSet, V: View<E, T::Effects>, T: Task<Output = A> + 'a>(
        server: &'a Server<H, E, V>,
        method: impl FnOnce(&'a mut H) -> Async<T> + 'a,
    ) -> Self {
        let handler = &server.0.handler;
        let start = move || {
            let mut borrow = borrowed_mut(handler);
            // SAFETY: the box keeps the borrow, and does not use it, until the task has been dropped.
            (method(unsafe { NonNull::from(&mut *borrow).as_mut() }), borrow)
        };
        // SAFETY: the caller promises it.
        unsafe { Self::erase(server, Some(Sharing::Exclusive), start) }
    }

    /// Boxes a call, and forgets what it borrows.
    #[inline(always)]
    unsafe fn erase<
        'a,
        H,
        E: EffectSet,
        V: View<E, T::Effects>,
        T: Task<Output = A> + 'a,
        B: 'a,
        F: FnOnce() -> (Async<T>, B) + 'a,
    >(
        server: &'a Server<H, E, V>,
        sharing: Option<Sharing>,
        start: F,
    ) -> Self {
        let memory: NonNull<Served<'a, T, B, F, H, E, V>> = if fits_block(Layout::new::<Served<'a, T, B, F, H, E, V>>())
        {
            let spare = SPARE.try_with(Cell::take).ok().flatten();
            NonNull::from(Box::leak(spare.unwrap_or_else(|| Box::new(Room(MaybeUninit::uninit()))))).cast()
        } else {
            NonNull::from(Box::leak(Box::<Served<'a, T, B, F, H, E, V>>::new_uninit())).cast()
        };
        let seat = Seat::new(&server.0.lock, sharing);
        // SAFETY: the memory is unused and fits. Then only the lifetime changes, and the caller promises that
        // it is long enough.
        let method = unsafe {
            memory.write(Served { task: None, borrow: None, start: Some(start), seat, server: server.share() });
            core::mem::transmute::<NonNull<dyn Method<A> + 'a>, NonNull<dyn Method<A>>>(memory)
        };
        Self { method, occupant: NonNull::from(&server.0.loan.occupant) }
    }

    /// Whether this thread is inside the call's frame.
    #[inline(always)]
    fn is_in_frame(&self) -> bool {
        // SAFETY: the box holds a share of the server until the call is dropped.
        unsafe { self.occupant.as_ref() }.is_this_thread()
    }

    #[inline(always)]
    pub(in crate::task) fn poll(&mut self, turn: &mut Turn<'_>) -> Poll<Outcome<A>> {
        if !self.is_in_frame() {
            outside_its_poll();
        }
        // SAFETY: this owns the box, whose contents stay in place until they are dropped.
        unsafe { Pin::new_unchecked(self.method.as_mut()) }.poll(turn)
    }

    /// Drops it, inline.
    #[inline(always)]
    pub(in crate::task) fn finish(self) {
        // SAFETY: the call is not used or dropped again.
        unsafe { ManuallyDrop::new(self).free() }
    }

    /// # Safety
    ///
    /// It must be the last use of the call.
    #[inline(always)]
    unsafe fn free(&mut self) {
        if !self.is_in_frame() {
            if !std::thread::panicking() {
                outside_its_poll();
            }
            return;
        }
        // SAFETY: this owns the box, whose kind `erase` chose by the same test. If a
        // destructor panics, a block is leaked.
        unsafe {
            if fits_block(Layout::for_value(self.method.as_ref())) {
                self.method.drop_in_place();
                let block = Box::from_raw(self.method.cast::<Room>().as_ptr());
                // A thread that is ending keeps no spare, and the block is freed.
                let _ = SPARE.try_with(|spare| spare.set(Some(block)));
            } else {
                drop(Box::from_raw(self.method.as_ptr()));
            }
        }
    }
}

impl<A> Drop for Call<A> {
    /// Out of line, so that dropping an empty `Option` of a call is not.
    #[inline(never)]
    fn drop(&mut self) {
        // SAFETY: nothing follows a drop.
        unsafe { self.free() }
    }
}
