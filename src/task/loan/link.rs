//! How the steps of an async body reach its evidence: fact 1.

use crate::computation::fence::Fence;
use crate::index::effect::{EffectSet, Env};
use crate::task::progress::{Progress, Region};
use core::cell::Cell;
use core::marker::PhantomData;
use core::ptr::NonNull;
use core::sync::atomic::{AtomicU64, Ordering::Relaxed};

/// One poll of a body or of another region, on the stack of the thread that makes it.
struct Polling {
    region: NonNull<()>,
    /// For a body: its number, its evidence and its progress.
    body: Option<(u64, NonNull<()>, NonNull<()>)>,
    outer: Option<NonNull<Self>>,
}

std::thread_local! {
    static INNERMOST: Cell<Option<NonNull<Polling>>> = const { Cell::new(None) };
    static NEXT_NUMBER: Cell<u64> = const { Cell::new(0) };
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

    NEXT_NUMBER.with(|next| {
        let number = if next.get().is_multiple_of(BATCH) { next_batch() } else { next.get() };
        next.set(number.wrapping_add(1));
        number
    })
}

/// The lending end of a [`Link`].
pub struct Body<E>(u64, PhantomData<fn(E) -> E>);

impl<E> Clone for Body<E> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<E> Copy for Body<E> {}

/// An async body's way to its evidence. It is not `Copy`, so the body's `async` block owns it.
pub struct Link<E>(u64, PhantomData<fn(E) -> E>);

impl<E: EffectSet> Body<E> {
    #[inline(always)]
    pub(in crate::task) fn new() -> (Self, Link<E>) {
        let number = fresh_number();
        (Self(number, PhantomData), Link(number, PhantomData))
    }

    pub(in crate::task) fn number(self) -> u64 {
        self.0
    }

    /// Lets the link reach `env` and `progress` while `poll` runs.
    #[inline(always)]
    pub(in crate::task) fn lend<R>(self, env: Env<'_, E>, progress: &Progress<'_>, poll: impl FnOnce() -> R) -> R {
        listed(&progress.region, Some((self.0, NonNull::from(&env).cast(), NonNull::from(progress).cast())), poll)
    }
}

/// Puts `region` in this thread's list while `work` runs.
#[inline(always)]
pub(in crate::task) fn in_region<R>(region: &Region<'_>, work: impl FnOnce() -> R) -> R {
    listed(region, None, work)
}

#[inline(always)]
fn listed<R>(region: &Region<'_>, body: Option<(u64, NonNull<()>, NonNull<()>)>, work: impl FnOnce() -> R) -> R {
    struct Unlink(Option<NonNull<Polling>>);

    impl Drop for Unlink {
        #[inline(always)]
        fn drop(&mut self) {
            INNERMOST.set(self.0);
        }
    }

    let polling = Polling { region: NonNull::from(region).cast(), body, outer: INNERMOST.get() };
    INNERMOST.set(Some(NonNull::from(&polling)));
    // The fence keeps a continuation from pausing, and so from leaving this poll in the list.
    let _until_the_end = (Unlink(polling.outer), Fence::raise());
    work()
}

/// Calls `visit` on each poll that is running on this thread, from the innermost, until it gives a result.
#[inline(always)]
fn find_poll<R>(mut visit: impl FnMut(&Polling) -> Option<R>) -> Option<R> {
    let mut next = INNERMOST.get();
    while let Some(polling) = next {
        // SAFETY: a poll is in the list only while `listed` is running further up this stack.
        let polling = unsafe { polling.as_ref() };
        if let Some(found) = visit(polling) {
            return Some(found);
        }
        next = polling.outer;
    }
    None
}

/// The evidence and the progress that are being lent to the body with this number.
#[inline(always)]
fn lent_to(body: u64) -> Option<(NonNull<()>, NonNull<()>)> {
    find_poll(|polling| polling.body.filter(|lent| lent.0 == body)).map(|(_, evidence, progress)| (evidence, progress))
}

/// Calls `f` with the progress of a body, if this thread is polling it.
#[inline]
pub(in crate::task) fn with_progress<R>(body: u64, f: impl FnOnce(&Progress<'_>) -> R) -> Option<R> {
    // SAFETY: `lend` borrows the progress for as long as it is in the list, and `f` cannot keep it.
    lent_to(body).map(|(_, progress)| f(unsafe { progress.cast().as_ref() }))
}

/// Calls `f` for each region from here out to the poll of `body`, and for that.
pub(in crate::task) fn each_region(body: u64, mut f: impl FnMut(&Region<'_>)) {
    find_poll(|polling| {
        // SAFETY: `listed` borrows the region for as long as it is in the list, and `f` cannot keep it.
        f(unsafe { polling.region.cast().as_ref() });
        polling.body.filter(|lent| lent.0 == body)
    });
}

impl<E> Link<E> {
    #[inline(always)]
    pub(in crate::task) fn body(&self) -> u64 {
        self.0
    }
}

impl<E: EffectSet> Link<E> {
    /// Calls `f` with what is being lent to the body.
    #[inline(always)]
    pub(in crate::task) fn with<R>(&self, f: impl FnOnce(Env<'_, E>, &Progress<'_>) -> R) -> R {
        let Some((evidence, progress)) = lent_to(self.0) else { outside_its_poll() };
        // SAFETY: by fact 1 these are a live `Env<'_, E>` and `Progress`, and `f` cannot keep them.
        unsafe { f(evidence.cast::<Env<'_, E>>().read(), progress.cast().as_ref()) }
    }
}

#[cold]
pub(in crate::task) fn outside_its_poll() -> ! {
    panic!(
        "a step ran outside its effectful body: a closure or `async` block that performs must stay on the body's task, \
         and a destructor cannot perform once the whole future has been dropped"
    )
}
