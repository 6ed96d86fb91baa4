//! How the steps of an async body reach its evidence: fact 1.

use crate::computation::allowed::Allowed;
use crate::computation::fence::Fence;
use crate::index::effect::{Env, List};
use crate::index::list::ListEnv;
use crate::index::visit::Visits;
use crate::task::poll::progress::{Progress, Region};
use core::cell::Cell;
use core::marker::PhantomData;
use core::ptr::NonNull;
use core::sync::atomic::{AtomicU64, Ordering::Relaxed};

/// One poll of a body or of another region, on the stack of the thread that makes it.
struct Polling<'p> {
    region: &'p Region<'p>,
    body: Option<(LentEvidence<'p>, &'p Progress<'p>)>,
    outer: Option<NonNull<()>>,
}

std::thread_local! {
    static INNERMOST: Cell<Option<NonNull<()>>> = const { Cell::new(None) };
    static NEXT_NUMBER: Cell<u64> = const { Cell::new(0) };
}

/// A number that this process has not given out before. Each thread takes them in batches.
#[inline]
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

/// An async body's way to its evidence. It is not `Copy`, so the body's `async` block owns it.
pub struct Link<E>(u64, PhantomData<fn(E) -> E>);

/// The evidence of the body with this number, as a `ListEnv` of its list.
#[derive(Clone, Copy)]
pub(in crate::task) struct LentEvidence<'e>(u64, &'e dyn Visits);

/// A step's way to the evidence for its list `L`. It borrows a link.
pub struct WayToEvidence<'a, L> {
    body: u64,
    /// A `Select<L>`, whose type would put a bound on `L`.
    select: fn(),
    link: PhantomData<fn(L) -> (&'a (), L)>,
}

type Select<'e, L> = unsafe fn(&'e dyn Visits) -> Env<'e, <L as List>::Set>;

impl<E> Body<E> {
    #[inline(always)]
    pub(in crate::task) fn new() -> (Self, Link<E>) {
        let number = fresh_number();
        (Self(number, PhantomData), Link(number, PhantomData))
    }

    /// Forgets the type of the evidence, which the body's link knows.
    #[inline(always)]
    pub(in crate::task) fn lend<'e>(&self, env: &'e ListEnv<'_, E>) -> LentEvidence<'e>
    where
        E: List,
    {
        LentEvidence(self.0, env)
    }
}

impl<'e> LentEvidence<'e> {
    #[inline]
    pub(in crate::task) fn body(self) -> u64 {
        self.0
    }

    #[inline]
    pub(in crate::task) fn evidence(self) -> &'e dyn Visits {
        self.1
    }

    /// Lets the body's link reach the evidence and `progress` while `poll` runs.
    #[inline(always)]
    pub(in crate::task) fn during<R>(self, progress: &Progress<'_>, poll: impl FnOnce() -> R) -> R {
        listed(&progress.region, Some((self, progress)), poll)
    }
}

/// Puts `region` in this thread's list while `work` runs.
#[inline(always)]
pub(in crate::task) fn in_region<R>(region: &Region<'_>, work: impl FnOnce() -> R) -> R {
    listed(region, None, work)
}

#[inline(always)]
fn listed<R>(region: &Region<'_>, body: Option<(LentEvidence<'_>, &Progress<'_>)>, work: impl FnOnce() -> R) -> R {
    struct Unlink(Option<NonNull<()>>);

    impl Drop for Unlink {
        #[inline]
        fn drop(&mut self) {
            INNERMOST.set(self.0);
        }
    }

    let polling = Polling { region, body, outer: INNERMOST.get() };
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
#[inline]
unsafe fn polls<'p>() -> impl Iterator<Item = &'p Polling<'p>> {
    // SAFETY: the caller promises it.
    let read = |polling: Option<NonNull<()>>| polling.map(|polling| unsafe { polling.cast::<Polling<'p>>().as_ref() });
    let mut next = INNERMOST.get();
    core::iter::from_fn(move || read(next).inspect(|polling| next = polling.outer))
}

/// What is being lent to the body with this number.
///
/// # Safety
///
/// As for `polls`.
#[inline]
unsafe fn lent_to<'p>(body: u64) -> Option<(LentEvidence<'p>, &'p Progress<'p>)> {
    // SAFETY: the caller promises it.
    unsafe { polls() }.find_map(|polling| polling.body.filter(|(lent, _)| lent.0 == body))
}

/// Calls `f` with the evidence and the progress of a body, if this thread is polling it.
#[inline(always)]
pub(in crate::task) fn with_lent<R>(body: u64, f: impl FnOnce(LentEvidence<'_>, &Progress<'_>) -> R) -> Option<R> {
    // SAFETY: `f` cannot keep them.
    let (lent, progress) = unsafe { lent_to(body) }?;
    Some(f(lent, progress))
}

/// As [`with_lent`], for the progress alone.
#[inline]
pub(in crate::task) fn with_progress<R>(body: u64, f: impl FnOnce(&Progress<'_>) -> R) -> Option<R> {
    with_lent(body, |_, progress| f(progress))
}

/// Calls `f` for each region from here out to the poll of `body`, and for that.
pub(in crate::task) fn each_region(body: u64, mut f: impl FnMut(&Region<'_>)) {
    // SAFETY: `f` cannot keep a region.
    for polling in unsafe { polls() } {
        f(polling.region);
        if polling.body.is_some_and(|(lent, _)| lent.0 == body) {
            break;
        }
    }
}

impl<E> Link<E> {
    #[inline(always)]
    pub(in crate::task) fn body(&self) -> u64 {
        self.0
    }

    /// The way to the evidence for a step with the list `L`, in the scope `S`.
    #[inline(always)]
    pub(in crate::task) fn route<L: List + Allowed<E, S>, S>(&self) -> WayToEvidence<'_, L>
    where
        E: List,
    {
        /// # Safety
        ///
        /// The evidence must be a `ListEnv` of `E`.
        #[inline(always)]
        unsafe fn select<'e, L: List + Allowed<E, S>, E: List + 'e, S: 'e>(
            evidence: &'e dyn Visits,
        ) -> Env<'e, L::Set> {
            // SAFETY: the caller promises it. Evidence is covariant, as `Effect::shorten` shows.
            L::evidence(unsafe { &*(&raw const *evidence as *const ListEnv<'e, E>) })
        }

        // SAFETY: it is a function pointer either way, and `WayToEvidence::select` gives it its type again.
        let select = unsafe { core::mem::transmute::<Select<'_, L>, fn()>(select::<L, E, S>) };
        WayToEvidence { body: self.0, select, link: PhantomData }
    }
}

impl<L> WayToEvidence<'_, L> {
    #[inline(always)]
    pub(in crate::task) fn body(&self) -> u64 {
        self.body
    }

    /// The step's part of its body's evidence.
    #[inline(always)]
    pub(in crate::task) fn select<'e>(&self, lent: LentEvidence<'e>) -> Env<'e, L::Set>
    where
        L: List,
    {
        if lent.0 != self.body {
            outside_its_poll();
        }
        // SAFETY: the pointer was a `Select<L>`. It was made for a link with this number, so by fact 1 for this list.
        unsafe { core::mem::transmute::<fn(), Select<'e, L>>(self.select)(lent.1) }
    }
}

#[cold]
pub(in crate::task) fn outside_its_poll() -> ! {
    panic!(
        "a step ran outside its effectful body: a closure or `async` block that performs must stay on the body's task, \
         and a destructor cannot perform once the whole future has been dropped"
    )
}
