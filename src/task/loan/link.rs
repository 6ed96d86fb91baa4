//! How the steps of an async body reach its evidence: fact 1.

use crate::computation::fence::Fence;
use crate::index::effect::{EffectSet, Env};
use crate::task::turn::Progress;
use core::cell::Cell;
use core::marker::PhantomData;
use core::ptr::NonNull;
use core::sync::atomic::{AtomicU64, Ordering::Relaxed};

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
pub(in crate::task) struct Body<E>(u64, PhantomData<fn(E) -> E>);

/// An async body's way to its evidence. It is not `Copy`, so the body's `async` block owns it.
pub struct Link<E>(u64, PhantomData<fn(E) -> E>);

impl<E: EffectSet> Body<E> {
    #[inline(always)]
    pub(in crate::task) fn new() -> (Self, Link<E>) {
        let number = fresh_number();
        (Self(number, PhantomData), Link(number, PhantomData))
    }

    /// Lets the link reach `env` and `progress` while `poll` runs.
    #[inline(always)]
    pub(in crate::task) fn lend<R>(&self, env: Env<'_, E>, progress: &Progress<'_>, poll: impl FnOnce() -> R) -> R {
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

/// The number of the body that is being polled.
pub(in crate::task) fn innermost_body() -> Option<u64> {
    find_poll(|polling, _| Some(polling.body))
}

impl<E: EffectSet> Link<E> {
    pub(in crate::task) fn body(&self) -> u64 {
        self.0
    }

    /// Calls `f` with what is being lent to the body.
    #[inline(always)]
    pub(in crate::task) fn with<R>(&self, f: impl FnOnce(Env<'_, E>, &Progress<'_>) -> R) -> R {
        let lent = find_poll(|polling, _| (polling.body == self.0).then_some((polling.evidence, polling.progress)));
        let Some((evidence, progress)) = lent else { outside_its_poll() };
        // SAFETY: by fact 1 these are a live `Env<'_, E>` and `Progress`, and `f` cannot keep them.
        unsafe { f(evidence.cast::<Env<'_, E>>().read(), progress.cast().as_ref()) }
    }

    /// Calls `f` for the body's poll, and for each poll of another body that is running inside it.
    pub(in crate::task) fn each_poll(&self, f: impl Fn(&Progress<'_>)) {
        find_poll(|polling, progress| {
            f(progress);
            (polling.body == self.0).then_some(())
        });
    }
}

#[cold]
pub(in crate::task) fn outside_its_poll() -> ! {
    panic!(
        "a step ran outside its effectful body: a closure or `async` block that performs must stay on the body's task"
    )
}
