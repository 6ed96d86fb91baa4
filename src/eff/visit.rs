//! Requests that go through evidence to whatever is behind it: traps, and the locks of async handlers.

use super::evidence::{Abort, EffectSet, Env};
use core::ops::ControlFlow;

/// A request to each handler that some evidence leads to, directly or through another handler's methods.
pub enum Visit<'v> {
    /// To the trap of `abort`: keep its value on the stack while `clean_up` runs. If that returns `true`,
    /// throw the value again and update `abort`.
    Shelter {
        /// The abort that is waiting.
        abort: &'v mut Abort,
        /// Says whether the abort is to go on.
        clean_up: &'v mut dyn FnMut() -> bool,
    },
    /// To the trap of an abort: set its value aside, for the holder of this claim.
    #[cfg(feature = "std")]
    Park(Abort, &'v super::trap::Claim),
    /// To the trap that has a value for this claim: throw it again, and store the abort.
    #[cfg(feature = "std")]
    Unpark(&'v super::trap::Claim, &'v mut Abort),
    /// To each handler with async methods: say whether an ordinary operation could run now.
    #[cfg(feature = "async")]
    Locks(&'v mut crate::task::lock::Survey),
}

/// `Break` once a [`Visit`] has found what it is for.
pub type Visited = ControlFlow<()>;

impl Visit<'_> {
    /// Whether a trap might answer.
    #[inline(always)]
    pub(crate) fn is_for_traps(&self) -> bool {
        #[cfg(feature = "async")]
        if let Self::Locks(_) = self {
            return false;
        }
        true
    }

    /// Goes on to what a handler's methods perform.
    #[inline(always)]
    pub(crate) fn enter_methods<E: EffectSet>(&mut self, env: Env<'_, E>) -> Visited {
        #[cfg(feature = "async")]
        if let Self::Locks(survey) = self {
            survey.is_shared_operation = false;
        }
        E::visit(env, self)
    }
}
