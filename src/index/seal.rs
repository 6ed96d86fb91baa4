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
