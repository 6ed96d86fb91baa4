//! How a step finds the body that is being polled around it: fact 1.

use crate::computation::fence::Fence;
use crate::task::poll::progress::{Progress, Region};
use core::cell::Cell;
use core::ptr::NonNull;
use core::sync::atomic::{AtomicU64, Ordering::Relaxed};

/// One poll of a body or of another region, on the stack of the thread that makes it.
struct Polling<'p> {
    region: &'p Region<'p>,
    /// The number of its body. Any other region has zero, which no body has.
    number: u64,
    /// For a body.
    progress: Option<&'p Progress<'p>>,
    outer: Option<NonNull<()>>,
}

std::thread_local! {
    static INNERMOST: Cell<Option<NonNull<()>>> = const { Cell::new(None) };
    static NEXT_NUMBER: Cell<u64> = const { Cell::new(0) };
}

/// A number that this process has not given out before. Each thread takes them in batches.
#[inline]
pub(in crate::task) fn fresh_number() -> u64 {
    const BATCH: u64 = 1 << 16;
    static BATCHES: AtomicU64 = AtomicU64::new(1);

    #[cold]
    fn next_batch() -> u64 {
        BATCHES.fetch_add(1, Relaxed).checked_mul(BATCH).expect("the numbers for async bodies have run out")
    }

    let number = match NEXT_NUMBER.get() {
        next if next.is_multiple_of(BATCH) => next_batch(),
        next => next,
    };
    NEXT_NUMBER.set(number.wrapping_add(1));
    number
}

/// Puts a body in this thread's list while `poll` runs.
#[inline(always)]
pub(in crate::task) fn in_body<R>(progress: &Progress<'_>, poll: impl FnOnce() -> R) -> R {
    listed(&progress.region, Some(progress), poll)
}

/// Puts `region` in this thread's list while `work` runs.
#[inline(always)]
pub(in crate::task) fn in_region<R>(region: &Region<'_>, work: impl FnOnce() -> R) -> R {
    listed(region, None, work)
}

#[inline(always)]
fn listed<R>(region: &Region<'_>, progress: Option<&Progress<'_>>, work: impl FnOnce() -> R) -> R {
    struct Unlink(Option<NonNull<()>>);

    impl Drop for Unlink {
        #[inline]
        fn drop(&mut self) {
            INNERMOST.set(self.0);
        }
    }

    let polling =
        Polling { region, number: progress.map_or(0, |progress| progress.body), progress, outer: INNERMOST.get() };
    INNERMOST.set(Some(NonNull::from(&polling).cast()));
    // The fence keeps a continuation from pausing, and so from leaving this poll in the list.
    let _until_the_end = (Unlink(polling.outer), Fence::raise());
    work()
}

/// The polls that are running on this thread, from the innermost.
///
/// # Safety
///
/// `'p` must end before the caller returns. A poll is in the list only while `listed` runs further up this stack.
#[inline(always)]
unsafe fn polls<'p>() -> impl Iterator<Item = &'p Polling<'p>> {
    // SAFETY: the caller promises it.
    let read = |polling: Option<NonNull<()>>| polling.map(|polling| unsafe { polling.cast::<Polling<'p>>().as_ref() });
    let mut next = INNERMOST.get();
    core::iter::from_fn(move || read(next).inspect(|polling| next = polling.outer))
}

/// The progress of the body with this number.
///
/// # Safety
///
/// As for `polls`.
#[inline]
unsafe fn progress_of<'p>(body: u64) -> Option<&'p Progress<'p>> {
    // SAFETY: the caller promises it.
    unsafe { polls() }.find(|polling| polling.number == body)?.progress
}

/// Calls `f` with the progress of a body, if this thread is polling it.
#[inline(always)]
pub(in crate::task) fn with_progress<R>(body: u64, f: impl FnOnce(&Progress<'_>) -> R) -> Option<R> {
    // SAFETY: `f` cannot keep it.
    unsafe { progress_of(body) }.map(f)
}

/// Calls `f` with the progress of the innermost poll on this thread, if that is a body's.
#[inline(always)]
pub(in crate::task) fn with_innermost<R>(f: impl FnOnce(&Progress<'_>) -> R) -> Option<R> {
    // SAFETY: `f` cannot keep it.
    unsafe { polls() }.next()?.progress.map(f)
}

/// Whether the innermost region on this thread is halted.
#[inline(always)]
pub(in crate::task) fn is_halted_here() -> bool {
    // SAFETY: nothing is kept.
    unsafe { polls() }.next().is_some_and(|polling| polling.region.halted_by.get().is_some())
}

/// Calls `f` for each region from here out to the poll of `body`, and for that.
pub(in crate::task) fn each_region(body: u64, mut f: impl FnMut(&Region<'_>)) {
    // SAFETY: `f` cannot keep a region.
    for polling in unsafe { polls() } {
        f(polling.region);
        if polling.number == body {
            break;
        }
    }
}

#[cold]
pub(in crate::task) fn outside_its_poll() -> ! {
    panic!(
        "a step ran outside its effectful body: a closure or `async` block that performs must stay on the body's task, \
         and a destructor cannot perform once the whole future has been dropped"
    )
}
