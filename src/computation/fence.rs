//! Where a continuation may not pause.

/// While it lives, no continuation that is running on this thread can pause.
pub(crate) struct Fence(());

#[cfg(feature = "continuations")]
std::thread_local!(static FENCES: core::cell::Cell<usize> = const { core::cell::Cell::new(0) });

impl Fence {
    #[inline(always)]
    pub(crate) fn raise() -> Self {
        #[cfg(feature = "continuations")]
        FENCES.set(FENCES.get() + 1);
        Self(())
    }

    /// How many are up.
    #[cfg(feature = "continuations")]
    #[inline(always)]
    pub(crate) fn count() -> usize {
        FENCES.get()
    }
}

#[cfg(feature = "continuations")]
impl Drop for Fence {
    #[inline(always)]
    fn drop(&mut self) {
        FENCES.set(FENCES.get() - 1);
    }
}
