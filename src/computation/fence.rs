//! Where a continuation may not pause.
//!
//! Each thread has a list of the fibers that may pause at this point, from the innermost. A fence hides that list.

#[cfg(feature = "continuations")]
use core::{cell::Cell, ptr::NonNull};

/// A fiber's place in the list. It lives on that fiber's stack.
#[cfg(feature = "continuations")]
pub(crate) struct Unfenced {
    /// The list as the fiber's resumer has it.
    pub(crate) outer: Cell<Option<NonNull<Self>>>,
}

#[cfg(feature = "continuations")]
std::thread_local!(pub(crate) static UNFENCED: Cell<Option<NonNull<Unfenced>>> = const { Cell::new(None) });

/// While it lives, no fiber that was running when it was raised can pause.
pub(crate) struct Fence(#[cfg(feature = "continuations")] Option<NonNull<Unfenced>>);

impl Fence {
    #[inline(always)]
    pub(crate) fn raise() -> Self {
        Self(
            #[cfg(feature = "continuations")]
            UNFENCED.take(),
        )
    }
}

#[cfg(feature = "continuations")]
impl Drop for Fence {
    #[inline(always)]
    fn drop(&mut self) {
        UNFENCED.set(self.0);
    }
}
