//! Named, typed variables.

use crate::set::key::Compare;
use typenum::Equal;

/// A named, typed variable. [`label!`](crate::label) implements it; do not implement it by hand.
///
/// As a bound, it makes a function generic over the variable that it uses:
///
/// ```
/// # use graded::{Label, prelude::*};
/// #[effectful(State<L>)]
/// fn bump<L: Label<Value = u64>>(label: L) {
///     modify(label, |n| *n += 1).perform();
/// }
///
/// label!(Hits: u64);
/// assert_eq!(bump(Hits).with_state(Hits, 0).run(), ((), 1));
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a label",
    label = "expected a label",
    note = "declare one with `label!(Name: {Self});` and use `Name` here"
)]
pub trait Label: Copy {
    /// The type of the variable.
    type Value;

    /// Its place in the sort order. The bound lets generic code find a label in its own sets.
    #[doc(hidden)]
    type Key: Compare<Self::Key, Order = Equal> + 'static;
}
