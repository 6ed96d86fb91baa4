//! The bound "only reads" on an effect variable.

use super::variable::{Position, Variable};
use crate::effects::reader::Ask;
use crate::effects::state::Get;
use crate::index::categories::{Alloc, Hlt, Ld};
use crate::index::effect::{Effect, EffectSet};
use crate::set::{HCons, HNil};

/// Every member of the set is a [`ReadOnlyEffect`]: the paper's `Writes f ~ []`.
///
/// ```
/// # use graded::prelude::*;
/// label!(Count: u32);
///
/// #[effectful(..E)]
/// fn preview<E: ReadOnly>(work: impl Eff<E, u32>) -> u32 {
///     work.perform()
/// }
///
/// assert_eq!(preview(get(Count)).with_state(Count, 3).run(), (3, 3));
/// ```
#[diagnostic::on_unimplemented(message = "the effects `{Self}` might write", note = "add the bound `{Self}: ReadOnly`")]
pub trait ReadOnly: EffectSet {}

impl ReadOnly for HNil {}

impl<H: ReadOnlyEffect, T: ReadOnly> ReadOnly for HCons<H, T> {}

/// An effect that changes nothing: `Get`, `Ask`, `Ld`, `Load`, and the concealed `Alloc` and `Hlt`.
///
/// Implement it for an effect of your own whose operations only observe.
#[diagnostic::on_unimplemented(
    message = "effect `{Self}` is not read-only",
    label = "this performs `{Self}`",
    note = "only reads, such as `Get<..>` and `Ask<..>`, are allowed here: handle `{Self}` first, or do without it"
)]
pub trait ReadOnlyEffect: Effect {}

#[diagnostic::do_not_recommend]
impl<L: crate::Label> ReadOnlyEffect for Get<L> {}

#[diagnostic::do_not_recommend]
impl<L: crate::Label> ReadOnlyEffect for Ask<L> {}

#[diagnostic::do_not_recommend]
impl ReadOnlyEffect for Ld {}

#[diagnostic::do_not_recommend]
impl ReadOnlyEffect for Alloc {}

#[diagnostic::do_not_recommend]
impl ReadOnlyEffect for Hlt {}

impl<N: Position, E: ReadOnly> ReadOnlyEffect for Variable<N, E> {}
