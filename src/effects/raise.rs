//! Typed errors.

use super::declare::stored_effects;
use super::operation::{Operation, Throw};
use super::trap::Trap;
use crate::computation::frame::{Handler, Leave};
use crate::computation::install::{Handleable, Install, Installed};
use crate::index::abort::Outcome;
use crate::index::declarable::Bare;
use crate::index::effect::Env;
use crate::index::kind;
use crate::index::label::Label;
use crate::index::marker::Uncategorised;
use crate::index::membership::Like;
use crate::set::{HNil, One};

stored_effects! {
    /// May stop with the error `L`.
    Raise<L: Label> holds L::Value, key kind::RaiseKey<L::Key>, category Uncategorised, fallback Like<Bare<L>>, aborts true;
}

/// The handler of [`Raise`].
pub trait HandleRaise: Handleable {
    /// Stops the error here. The output becomes `Result<output, error>`.
    ///
    /// State that is handled outside survives the error; state that is handled inside is lost with it.
    ///
    /// ```
    /// # use graded::prelude::*;
    /// label!(Count: u64);
    /// label!(Failure: &'static str);
    /// let work = || put(Count, 1).then(raise(Failure, "stop")).map(|_| ());
    /// assert_eq!(work().catch(Failure).with_state(Count, 0).run(), (Err("stop"), 1));
    /// assert_eq!(work().with_state(Count, 0).catch(Failure).run(), Err("stop"));
    /// ```
    #[inline(always)]
    fn catch<L: Label>(self, _label: L) -> Installed<Self, Catch<L>>
    where
        Self: Install<Catch<L>>,
    {
        self.install(Catch(Trap::new()))
    }
}

impl<M: Handleable> HandleRaise for M {}

/// The handler of [`HandleRaise::catch`].
pub struct Catch<L: Label>(Trap<L::Value>);

impl<L: Label> Handler for Catch<L> {
    type Handles = One<Raise<L>>;
    type Needs = HNil;

    #[inline(always)]
    fn serve<R>(&self, _: Env<'_, HNil>, body: impl FnOnce(Env<'_, Self::Handles>) -> Outcome<R>) -> Outcome<R> {
        self.0.arm(
            #[inline(always)]
            |place| body(Env::one(place)),
        )
    }
}

impl<L: Label, A> Leave<A> for Catch<L> {
    type Output = Result<A, L::Value>;

    #[inline(always)]
    fn leave(self, outcome: Outcome<A>) -> Outcome<Self::Output> {
        self.0.spring(outcome)
    }
}

/// Returns early to the nearest [`catch`](HandleRaise::catch) of this label. Its output is `!`.
///
/// It is an ordinary return, not a panic: locals drop once, in reverse order.
#[inline(always)]
pub fn raise<L: Label>(_label: L, error: L::Value) -> Operation<Raise<L>, Throw<L::Value>> {
    Operation::new(Throw(error))
}
