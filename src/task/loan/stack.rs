//! The frames around some work, linked once: facts 3, 4 and 7.
//!
//! `.handle` puts its frame and its work on the heap, where they stay in place. At its first poll it *absorbs* every
//! frame that is directly inside it, so that they all form one chain. Each later poll goes straight to the innermost
//! work, and costs the same under one handler as under sixty. Only when the work ends does a poll go through the frames
//! again, so that each can see the outcome.

use super::absorb::{Absorbing, Innermost};
use super::arena::Upkeep;
use super::arena::Word;
use super::chain::{ChainNode, HandlerChain, Role, no_key};
use super::link::fresh_number;
use super::linker::ChainBuilder;
use crate::computation::fence::Fence;
use crate::computation::frame::Frame;
use crate::index::abort::Outcome;
use crate::task::computation::Task;
use crate::task::poll::turn::{Turn, cancelled};
use alloc::boxed::Box;
use core::cell::Cell;
use core::mem::{ManuallyDrop, MaybeUninit};
use core::pin::Pin;
use core::ptr::NonNull;
use core::task::Poll;

/// A stack that this thread is inside: it is polling or dropping the stack's work.
struct Inside {
    stack: u64,
    outer: Option<NonNull<Self>>,
}

std::thread_local!(static INSIDE: Cell<Option<NonNull<Inside>>> = const { Cell::new(None) });

/// Runs `work` inside the stack with this number.
#[inline]
fn inside<R>(stack: u64, work: impl FnOnce() -> R) -> R {
    struct Leave(Option<NonNull<Inside>>);

    impl Drop for Leave {
        #[inline]
        fn drop(&mut self) {
            INSIDE.set(self.0);
        }
    }

    let inside = Inside { stack, outer: INSIDE.get() };
    INSIDE.set(Some(NonNull::from(&inside)));
    // The fence keeps a continuation from pausing, and so from leaving this entry in the list.
    let _until_the_end = (Leave(inside.outer), Fence::raise());
    work()
}

/// Whether this thread is inside the stack with this number. All the stack's frames are then alive.
pub(super) fn is_inside(stack: u64) -> bool {
    // SAFETY: an entry is in the list only while `inside` runs further up this thread's stack.
    let read = |entry: Option<NonNull<Inside>>| entry.map(|entry| unsafe { entry.as_ref() });
    core::iter::successors(read(INSIDE.get()), |entry| read(entry.outer)).any(|entry| entry.stack == stack)
}

/// A task, without its index.
pub(in crate::task) trait Polls<A> {
    fn poll(self: Pin<&mut Self>, turn: &mut Turn<'_>) -> Poll<Outcome<A>>;

    fn absorb(self: Pin<&mut Self>, stack: &mut Absorbing<'_, '_>) -> Option<Innermost>;
}

impl<T: Task> Polls<T::Output> for T {
    fn poll(self: Pin<&mut Self>, turn: &mut Turn<'_>) -> Poll<Outcome<T::Output>> {
        self.poll_in(turn)
    }

    fn absorb(self: Pin<&mut Self>, stack: &mut Absorbing<'_, '_>) -> Option<Innermost> {
        Task::absorb(self, stack)
    }
}

/// A frame and its work on the heap, which give an `A`.
pub(in crate::task) struct Stack<A> {
    /// It is not a `Box`, since the chain points into it.
    housing: NonNull<Housing<dyn Polls<A>>>,
    stage: Stage,
}

/// What a stack has on the heap.
struct Housing<F: ?Sized> {
    linked: Option<Linked>,
    /// Room for the nodes of a few frames, so that a short stack needs no further allocation.
    room: MaybeUninit<[Word; 64]>,
    frames: ManuallyDrop<F>,
}

#[derive(Clone, Copy)]
enum Stage {
    New,
    /// A stack further out has linked these frames, and polls this only to take the outcome through them.
    Absorbed,
    Linked,
    /// The work has ended, or linking has panicked.
    Over,
}

struct Linked {
    anchor: NonNull<ChainNode<'static>>,
    chain: HandlerChain<'static>,
    innermost: Innermost,
    has_locks: bool,
    _upkeep: Upkeep,
}

impl<A> Stack<A> {
    /// # Safety
    ///
    /// The result must be used and dropped only while all that `frames` borrows is alive.
    pub(super) unsafe fn new<'a>(frames: impl Polls<A> + 'a) -> Self {
        let housing: Box<Housing<dyn Polls<A> + 'a>> =
            Box::new(Housing { linked: None, room: MaybeUninit::uninit(), frames: ManuallyDrop::new(frames) });
        // SAFETY: only the lifetime changes, and the caller promises that it is long enough.
        let housing = unsafe {
            core::mem::transmute::<*mut Housing<dyn Polls<A> + 'a>, NonNull<Housing<dyn Polls<A>>>>(Box::into_raw(
                housing,
            ))
        };
        Self { housing, stage: Stage::New }
    }

    /// The frames. No chain that leads to them may be used while the result is.
    fn frames(&mut self) -> Pin<&mut dyn Polls<A>> {
        // SAFETY: this owns them, and never moves them.
        unsafe { Pin::new_unchecked(&mut *(*self.housing.as_ptr()).frames) }
    }

    fn linked(&mut self) -> &mut Option<Linked> {
        // SAFETY: this owns it, and the chain does not point at it.
        unsafe { &mut (*self.housing.as_ptr()).linked }
    }

    pub(in crate::task) fn absorb(&mut self, stack: &mut Absorbing<'_, '_>) -> Option<Innermost> {
        if !matches!(self.stage, Stage::New) {
            return None;
        }
        self.stage = Stage::Over;
        let innermost = self.frames().absorb(stack);
        self.stage = Stage::Absorbed;
        innermost
    }

    #[cold]
    fn link(&mut self, outer: HandlerChain<'_>) {
        self.stage = Stage::Over;
        let mut upkeep = Upkeep::default();
        // SAFETY: a stack is linked once, and nothing else uses the room. Its words need no initialising.
        let room = unsafe { (*self.housing.as_ptr()).room.assume_init_mut() };
        let mut builder = ChainBuilder::new(outer, room, &mut upkeep).lasting(Some(fresh_number()));
        let anchor = NonNull::from(builder.push(no_key(), Role::Anchor)).cast();
        let innermost = self.frames().absorb(&mut Absorbing(&mut builder)).expect("a stack has a frame");
        // SAFETY: the chain is used only in `poll`, by fact 3.
        let chain = unsafe { builder.finish().extend() };
        let has_locks = upkeep.has_locks();
        *self.linked() = Some(Linked { anchor, chain, innermost, has_locks, _upkeep: upkeep });
        self.stage = Stage::Linked;
    }

    pub(in crate::task) fn poll(&mut self, turn: &mut Turn<'_>) -> Poll<Outcome<A>> {
        if matches!(self.stage, Stage::New) {
            self.link(turn.handlers);
        }
        let &Linked { anchor, chain, innermost, has_locks, .. } = match self.stage {
            Stage::Linked => self.linked().as_ref().expect("the stage says so"),
            Stage::Absorbed => return self.frames().poll(turn),
            Stage::New | Stage::Over => {
                assert!(turn.is_discarded(), "polled after it ended");
                return cancelled();
            }
        };
        let mut inner = Turn { handlers: chain, may_wait: turn.may_wait | has_locks, ..*turn };
        let mut polled = Poll::Pending;
        // SAFETY: the anchor is in the room. The chain outside is alive for this poll, and the next replaces it.
        unsafe { anchor.as_ref().outer.set(turn.handlers.extend()) };
        let mut leave = || {
            // The calls in the work are gone, so the locks and the nodes have no more use.
            (self.stage, *self.linked()) = (Stage::Over, None);
            polled = self.frames().poll(turn);
        };
        // SAFETY: the work is in the frames, which have not been touched since they were linked.
        unsafe { (innermost.poll)(innermost.work, &mut inner, &mut leave) };
        if polled.is_pending() {
            turn.has_clean_up = inner.has_clean_up;
        }
        polled
    }
}

// What it holds is in the type of its owner, which answers for this.
impl<A> core::panic::UnwindSafe for Stack<A> {}

impl<A> Drop for Stack<A> {
    fn drop(&mut self) {
        /// Frees the housing, also if a destructor in the frames panics.
        struct Free<A>(NonNull<Housing<dyn Polls<A>>>);

        impl<A> Drop for Free<A> {
            fn drop(&mut self) {
                // SAFETY: the pointer came from a box, and is not used again.
                drop(unsafe { Box::from_raw(self.0.as_ptr()) });
            }
        }

        let _at_the_end = Free(self.housing);
        // SAFETY: the frames are dropped only here. Their calls may still use the room and the locks, which go afterwards.
        unsafe { ManuallyDrop::drop(&mut (*self.housing.as_ptr()).frames) };
    }
}

/// The task `T` inside a frame, until it ends.
pub(in crate::task) struct Work<T> {
    /// It is pinned whenever this is.
    task: Option<T>,
    role: WorkRole,
}

#[derive(Clone, Copy)]
enum WorkRole {
    /// Its frame polls it.
    Framed,
    /// It is the innermost work of the stack with this number, which polls it.
    Innermost(u64),
    /// It has just ended. This is the address of an `Option<Outcome<T::Output>>`, further up the thread's stack.
    Ended(NonNull<()>),
}

impl<T> Work<T> {
    pub(in crate::task) fn new(task: T) -> Self {
        Self { task: Some(task), role: WorkRole::Framed }
    }

    /// The task of work that has not been pinned.
    pub(in crate::task) fn into_task(mut self) -> T {
        self.task.take().expect("a task that can be moved has not been polled to its end")
    }

    fn parts(self: Pin<&mut Self>) -> (Pin<&mut Option<T>>, &mut WorkRole) {
        // SAFETY: a pinned task is never moved, and is dropped in place. `Work` is `Unpin` only if the task is.
        unsafe {
            let this = self.get_unchecked_mut();
            (Pin::new_unchecked(&mut this.task), &mut this.role)
        }
    }
}

impl<T: Task> Work<T> {
    /// Polls the task, and drops it if it ends.
    #[inline]
    pub(in crate::task) fn poll(self: Pin<&mut Self>, turn: &mut Turn<'_>) -> Poll<Outcome<T::Output>> {
        let (mut task, role) = self.parts();
        if let WorkRole::Ended(outcome) = *role {
            *role = WorkRole::Framed;
            // SAFETY: `poll_innermost` sets this role only while the outcome is there.
            let outcome = unsafe { outcome.cast::<Option<Outcome<T::Output>>>().as_mut() };
            return outcome.take().map_or_else(cancelled, Poll::Ready);
        }
        let Some(running) = task.as_mut().as_pin_mut() else {
            assert!(turn.is_discarded(), "polled after it ended");
            return cancelled();
        };
        let polled = running.poll_in(turn);
        if polled.is_ready() {
            task.set(None);
        }
        polled
    }

    /// Links `frame`, which is around this, and then all the frames in this.
    pub(in crate::task) fn absorb<F: Frame<T::Effects>>(
        mut self: Pin<&mut Self>,
        frame: &F,
        stack: &mut Absorbing<'_, '_>,
    ) -> Innermost {
        // SAFETY: only a stack has an `Absorbing`, for what it owns. It leaves that alone while the chain is in use, by
        // fact 3, so the frame lives as long as the chain.
        frame.link(unsafe { &mut *core::ptr::from_mut(stack.0).cast::<ChainBuilder<'_>>() });
        let (task, role) = self.as_mut().parts();
        if let Some(innermost) = task.as_pin_mut().and_then(|task| task.absorb(stack)) {
            return innermost;
        }
        *role = WorkRole::Innermost(stack.0.stack.expect("a stack has a number"));
        // SAFETY: `poll_innermost` pins it again.
        let work = NonNull::from(unsafe { self.get_unchecked_mut() }).cast();
        Innermost { work, poll: Self::poll_innermost }
    }

    /// Polls the task. If it ends, calls `leave`, which takes the outcome through the frames.
    ///
    /// # Safety
    ///
    /// `work` must be a pinned `Self` that nothing else is using.
    unsafe fn poll_innermost(work: NonNull<()>, turn: &mut Turn<'_>, leave: &mut dyn FnMut()) {
        let mut work = work.cast::<Self>();
        // SAFETY: the caller promises it.
        let mut this = unsafe { Pin::new_unchecked(work.as_mut()) };
        let WorkRole::Innermost(stack) = this.role else { unreachable!("a stack polls its innermost work") };
        let Poll::Ready(outcome) = inside(stack, || this.as_mut().poll(turn)) else { return };
        let mut outcome = Some(outcome);
        // The stack is over from the start of `leave`, so nothing else can poll this and read the address.
        *this.parts().1 = WorkRole::Ended(NonNull::from(&mut outcome).cast());
        leave();
    }
}

impl<T> Drop for Work<T> {
    #[inline]
    fn drop(&mut self) {
        fn drop_inside(stack: u64, drop: &mut dyn FnMut()) {
            inside(stack, drop);
        }

        if let WorkRole::Innermost(stack) = self.role {
            drop_inside(stack, &mut || self.task = None);
        }
    }
}
