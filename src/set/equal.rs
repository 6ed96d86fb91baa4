//! Equality of sets, with an error that names the member that differs.

use super::{Difference, DifferenceWith, HCons, HNil};

/// `Self` has exactly the members of `Expected`.
#[diagnostic::on_unimplemented(message = "the index `{Self}` is not `{Expected}`")]
#[doc(hidden)]
pub trait SameMembers<Expected> {}

impl<S, Expected> SameMembers<Expected> for S
where
    S: DifferenceWith<Expected>,
    Expected: DifferenceWith<S>,
    (Difference<S, Expected>, Difference<Expected, S>): NoDifference,
{
}

/// A pair of the extra and the missing members. Only the first difference is reported.
pub trait NoDifference {}

impl NoDifference for (HNil, HNil) {}

impl<H: Extra, T, Missing> NoDifference for (HCons<H, T>, Missing) {}

impl<H: Omitted, T> NoDifference for (HNil, HCons<H, T>) {}

/// Never holds: `Self` is in the set and should not be.
#[diagnostic::on_unimplemented(
    message = "the index has `{Self}`, which is not listed",
    label = "this uses `{Self}`",
    note = "add it to the list, or remove its use"
)]
pub trait Extra {}

/// Never holds: `Self` should be in the set and is not.
#[diagnostic::on_unimplemented(
    message = "the index lacks `{Self}`, which is listed",
    label = "this does not use `{Self}`",
    note = "use it, or remove it from the list"
)]
pub trait Omitted {}
