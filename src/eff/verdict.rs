//! The two bounds that reject programs: an effect that is not declared, and one that is not handled.

use crate::set::key::Choose;
use core::marker::PhantomData;
use typenum::{B0, B1};

/// No effect is missing, or none is left.
pub enum Nothing {}

/// The effect `X` is missing.
pub struct Lacking<X>(PhantomData<X>);

/// [`Nothing`] or [`Lacking`].
pub trait Verdict {
    /// The missing effect, or else `Later`.
    type Or<Later>;
    /// The same verdict, about `X`.
    type Blame<X>: Verdict;
    /// `B1` for [`Nothing`].
    type Allowed: Choose;
}

impl Verdict for Nothing {
    type Or<Later> = Later;
    type Blame<X> = Self;
    type Allowed = B1;
}

impl<Y> Verdict for Lacking<Y> {
    type Or<Later> = Y;
    type Blame<X> = Lacking<X>;
    type Allowed = B0;
}

/// Holds of the first missing effect only if there is none.
#[diagnostic::on_unimplemented(
    message = "effect `{Self}` is not declared",
    label = "this performs `{Self}`",
    note = "add `{Self}` to the declared effects, or handle it here"
)]
pub trait Declared {}

#[diagnostic::do_not_recommend]
impl Declared for Nothing {}

/// Holds of the first effect in an index only if there is none.
#[diagnostic::on_unimplemented(
    message = "effect `{Self}` is not handled",
    label = "this still has the effect `{Self}`",
    note = "add `.handle({Self}, handler)` first; a category takes `.allow::<Effects![..]>()`"
)]
pub trait HasHandler {}

#[diagnostic::do_not_recommend]
impl HasHandler for Nothing {}
