//! Keeps evidence away from code that this crate has not written.
//!
//! Evidence can pause a continuation, and a pause must not suspend a frame such as `thread::scope`'s. So
//! a trait whose methods receive evidence has a [`Seal`], and a function that hands it out takes a [`Permit`].

/// The type of a constant that an impl must define. No other crate can name it.
pub struct Seal;

/// Lets an expansion have evidence.
pub struct Permit(());

impl Permit {
    /// The permit of code in this crate.
    pub(crate) const OWN: Self = Self(());
}

/// A permit. Without continuations it promises nothing.
#[cfg(not(feature = "continuations"))]
#[inline(always)]
pub const fn permit() -> Permit {
    Permit::OWN
}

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
