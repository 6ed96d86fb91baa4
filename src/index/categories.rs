//! The categories of Hemlock's effect system. They have no handlers and carry no data.

use super::diagnostics::{Lacking, Nothing};
use super::membership::covered_by;
use crate::set::Member;
use crate::set::member::overlaps;

crate::category! {
    /// Touches the operating system. Every effect in `graded::os` belongs to this category.
    pub Os
}

crate::category! {
    /// Loads or stores mutable data. It includes [`Ld`].
    pub Mut
}

crate::category! {
    /// Allocates. It is concealed by default.
    pub conceal Alloc
}

crate::category! {
    /// May halt, that is, panic. It is concealed by default.
    pub conceal Hlt
}

/// Loads mutable data.
#[derive(Clone, Copy, Debug)]
pub struct Ld;

/// `Ld` shares the key of `Mut`, so prohibiting either prohibits both.
#[diagnostic::do_not_recommend]
impl Member for Ld {
    type Key = <Mut as Member>::Key;
}

crate::__marker!([] Ld, crate::index::marker::Uncategorised, crate::index::exposure::Unconcealable);

overlaps! {
    <> Ld, Mut => Mut, [Ld], [], B1;
    <> Mut, Ld => Mut, [Ld], [Mut], B1;
}

covered_by! {
    <> Ld, Mut => Nothing;
    <> Mut, Ld => Lacking<Mut>;
}

/// The effects on the run-time system: `Effects![Mut, Alloc, Hlt]`.
pub type Rt = crate::Effects![Mut, Alloc, Hlt];
