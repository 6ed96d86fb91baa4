//! The paper's `IsSet`.

use super::union::{Heads, SecondEnded};
use super::{HCons, HNil};
use typenum::Less;

/// A list that is sorted and has no duplicates. Whatever [`Effects!`](crate::Effects) and the operators give is one.
///
/// The operators assume that, and do not check it. Ask for this bound where a list may have been written by hand.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a set",
    note = "its members are out of order, or one is repeated; write it with `Effects![..]`"
)]
pub trait IsSet {}

impl IsSet for HNil {}

#[diagnostic::do_not_recommend]
impl<H, T: IsSet> IsSet for HCons<H, T> where Self: Heads<T, Order: Ascending> {}

/// The order of a member and those after it.
pub trait Ascending {}

impl Ascending for Less {}

impl Ascending for SecondEnded {}
