//! Lets an expansion act on the type of an expression, which a macro cannot see.
//!
//! A method on `Probe<..>` serves the types that its impl names. For all others, lookup dereferences the probe and finds
//! the method of the same name on [`Unmatched`].

use core::marker::PhantomData;
use core::ops::Deref;

/// Stands for a value of type `T`.
pub struct Probe<T>(PhantomData<fn() -> T>);

/// A [`Probe`] whose type had no method of its own.
pub struct Unmatched<T>(PhantomData<fn() -> T>);

impl<T> Probe<T> {
    pub(crate) const NEW: Self = Self(PhantomData);
}

impl<T> Deref for Probe<T> {
    type Target = Unmatched<T>;

    #[inline(always)]
    fn deref(&self) -> &Unmatched<T> {
        &Unmatched(PhantomData)
    }
}

/// The probe for a value.
#[inline(always)]
pub fn probe<T>(_: &T) -> Probe<T> {
    Probe::NEW
}
