//! How a body ends from the middle of a poll.
//!
//! A step in a block or a closure has other code between it and its body. When it aborts, it records the abort with
//! the body, and *halts* every [`Region`] on the way there. Nothing starts in a halted region, so the poll soon comes
//! back to the body, which then cancels its steps like any other task.
//!
//! A step in a block stays pending. One in a closure cannot, so it unwinds, and a halted region stops that before it
//! drops any clean-up. Clean-ups and destructors run in *shields*, where the steps of a halted body still work.

use super::progress::{CleanUps, Halt, Region};
use crate::computation::leaving::Leaving;
use crate::task::loan::link::{each_region, in_region, with_progress};
use alloc::sync::Arc;
use alloc::vec::Vec;
use core::num::NonZeroU64;
use core::task::Waker;

/// Halts every region from here out to `body`.
#[cold]
pub(crate) fn halt(body: u64) {
    each_region(body, |region| region.halted_by.set(Some(body)));
}

/// Leaves for `body`, from code that cannot be pending.
#[cold]
pub(crate) fn unwind_to(body: u64) -> ! {
    halt(body);
    Leaving::Async(body, |work| shield(work)).unwind()
}

/// Whether a shield that is still whole stands between here and `body`.
#[cold]
pub(crate) fn is_shielded(body: u64) -> bool {
    let mut is_shielded = false;
    each_region(body, |region| {
        is_shielded |= region.is_leaving.get() || region.is_shield && region.halted_by.get().is_none()
    });
    is_shielded
}

/// Whether any shield that is still whole is around this point.
pub(crate) fn is_in_clean_up() -> bool {
    // No body has this number.
    is_shielded(u64::MAX)
}

/// A share of the clean-ups of `body`, and of each block and body between here and there.
pub(crate) fn clean_up_shares(body: u64) -> Vec<Arc<()>> {
    let mut shares = Vec::new();
    each_region(body, |region| shares.extend(region.clean_ups.map(CleanUps::share)));
    shares
}

/// Whether unwinding from here to `body` could drop a clean-up.
pub(crate) fn passes_clean_up(body: u64) -> bool {
    let mut passes = false;
    each_region(body, |region| passes |= region.clean_ups.is_some_and(CleanUps::any));
    passes
}

fn shield(work: &mut dyn FnMut()) {
    in_region(&Region { is_shield: true, ..Region::default() }, work);
}

/// Runs `drop`, whose destructors may call closures that perform or abort.
#[cold]
pub(crate) fn dropping(drop: &mut dyn FnMut()) {
    Region { is_shield: true, ..Region::default() }.run(drop);
}

impl Region<'_> {
    /// Runs `work` in this region. Gives nothing if an abort unwinds out of it.
    #[inline]
    pub(crate) fn run<A>(&self, work: impl FnOnce() -> A) -> Option<A> {
        Leaving::catch(|| in_region(self, work)).map_err(|leaving| self.stop(leaving)).ok()
    }

    #[cold]
    fn stop(&self, leaving: Leaving) {
        if !matches!(leaving, Leaving::Async(..)) || self.halted_by.get().is_none() {
            leaving.unwind();
        }
    }
}

impl Halt {
    pub(crate) const NONE: Self = Self { by: None, polls: 0 };

    /// No adapter polls one pending future this often without returning.
    const MAX_POLLS: u16 = 1024;

    #[inline(always)]
    pub(crate) fn is_halted(&self) -> bool {
        self.by.is_some()
    }

    /// Takes on the halt of `region`, if it has one.
    #[inline]
    pub(crate) fn note(&mut self, region: &Region<'_>, waker: &Waker) {
        if self.by.is_none()
            && let Some(body) = region.halted_by.get()
        {
            self.begin(body, waker);
        }
    }

    #[cold]
    pub(crate) fn begin(&mut self, body: u64, waker: &Waker) {
        self.by = NonZeroU64::new(body);
        self.stall(waker);
    }

    /// What a halted future does when it is polled.
    ///
    /// Under a nested `block_on`, the poll would never come back to the body. So the future keeps asking to be polled,
    /// and unwinds once it has been polled more often than the body would have let it.
    #[cold]
    pub(crate) fn stall(&mut self, waker: &Waker) {
        let overdue = |body| {
            with_progress(body, |progress| progress.region.halted_by.get().filter(|_| !progress.is_winding_down))
        };
        let Some(body) = self.by.map(NonZeroU64::get).and_then(overdue).flatten() else { return };
        if self.polls == Self::MAX_POLLS {
            if cfg!(panic = "abort") {
                panic!("an abort cannot leave a nested executor: `.await` the block instead");
            }
            unwind_to(body);
        }
        self.polls += 1;
        waker.wake_by_ref();
    }
}
