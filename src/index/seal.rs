//! Keeps evidence away from code that this crate has not written.
//!
//! Evidence can pause a continuation, and a pause must not suspend a frame such as `thread::scope`'s. So
//! a trait whose methods receive evidence has a [`Seal`], and a function that hands it out takes a [`Permit`].
//! `#[effect]` implements one such trait in the user's crate, and that one needs a [`Vouch`].

use core::marker::PhantomData;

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

/// Says that a holder of a permit wrote the methods of the effect `X`. It is invariant, so it serves no other effect.
pub struct Vouch<X>(PhantomData<fn(X) -> X>);

/// The value of `Effect::VOUCH`, for an effect that has evidence.
#[inline(always)]
pub const fn vouched<X>(_: Permit) -> Option<Vouch<X>> {
    Some(Vouch(PhantomData))
}
