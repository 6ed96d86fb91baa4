//! Write-only accumulators.

use super::declare::stored_effects;
use super::monoid::Monoid;
use super::operation::{Append, Operation};
use super::state::Owned;
use crate::computation::closure::NeverAborts;
use crate::computation::install::{Handleable, Install, Installed};
use crate::index::categories::Mut;
use crate::index::declarable::Bare;
use crate::index::kind;
use crate::index::label::Label;
use crate::index::membership::Like;

stored_effects! {
    /// Adds to the accumulator `L`.
    Tell<L: Label> holds L::Value, key kind::TellKey<L::Key>, category Mut, fallback Like<Bare<L>>;
}

/// The handler of [`Tell`].
pub trait HandleTell: Handleable {
    /// Starts the accumulator empty. The output becomes `(output, total)`.
    ///
    /// ```
    /// # use graded::prelude::*;
    /// label!(Total: u32);
    /// assert_eq!(tell(Total, 2).then(tell(Total, 3)).listen(Total).run(), ((), 5));
    /// ```
    #[inline(always)]
    fn listen<L: Label<Value: Monoid>>(self, _label: L) -> Installed<Self, Owned<Tell<L>>>
    where
        Self: Install<Owned<Tell<L>>>,
    {
        self.install(Owned::new(L::Value::empty()))
    }
}

impl<M: Handleable> HandleTell for M {}

/// Adds `value` to the accumulator, in place.
///
/// ```
/// # use graded::prelude::*;
/// label!(Total: u32);
///
/// assert_eq!(tell(Total, 2).then(tell(Total, 3)).listen(Total).run(), ((), 5));
/// ```
///
/// # Panics
///
/// If the label's [`Monoid`] does, as when a sum overflows in a debug build.
#[inline(always)]
pub fn tell<L: Label<Value: Monoid>>(_label: L, value: L::Value) -> Operation<Tell<L>, Append<L::Value>> {
    Operation::new(Append(value))
}

#[diagnostic::do_not_recommend]
impl<L> NeverAborts for Tell<L> {}
