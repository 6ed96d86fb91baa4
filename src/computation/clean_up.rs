//! Aborts that wait for a clean-up.
//!
//! A trap holds one value, and the clean-up may throw to the same trap, so the value moves out of the way. It is
//! *sheltered* on the stack if the wait is one call, and *parked* on the heap if the wait spans a poll, a pause or an
//! unwinding.

use crate::index::abort::{Abort, Outcome};
use crate::index::effect::{EffectSet, Env};
use crate::index::visit::Visit;

#[cfg(feature = "std")]
use crate::index::visit::{Claim, Visits};

/// Runs `clean_up` while `abort`, which was thrown through `env`, waits. Gives the abort that goes on.
#[inline]
pub(crate) fn after_clean_up<E: EffectSet>(
    env: Env<'_, E>,
    mut abort: Abort,
    clean_up: impl FnOnce() -> Outcome<()>,
) -> Abort {
    let (mut clean_up, mut outcome) = (Some(clean_up), Ok(()));
    let mut run = || {
        if let Some(clean_up) = clean_up.take() {
            outcome = clean_up();
        }
        outcome.is_ok()
    };
    // An abort that has no value, such as a cancellation, finds no trap.
    if E::visit(env, &mut Visit::Shelter { abort: &mut abort, clean_up: &mut run }).is_continue() {
        run();
    }
    outcome.err().unwrap_or(abort)
}

/// An abort whose value is parked.
#[cfg(feature = "std")]
pub(crate) struct Parked {
    abort: Abort,
    claim: Option<Claim>,
}

#[cfg(feature = "std")]
impl Parked {
    /// Parks the value of `abort`, which was thrown through `env`.
    #[cold]
    pub(crate) fn new(env: &dyn Visits, abort: Abort) -> Self {
        let claim = Claim::default();
        let has_value = env.visit(&mut Visit::Park(abort, &claim)).is_break();
        Self { abort, claim: has_value.then_some(claim) }
    }

    /// An abort whose value stays in its trap.
    #[cfg(feature = "async")]
    pub(crate) fn in_place(abort: Abort) -> Self {
        Self { abort, claim: None }
    }

    #[cfg(feature = "continuations")]
    pub(crate) fn has_value(&self) -> bool {
        self.claim.is_some()
    }

    /// Throws the value again.
    #[cold]
    pub(crate) fn resume(mut self, env: &dyn Visits) -> Abort {
        let is_found = self.claim.is_none_or(|claim| env.visit(&mut Visit::Unpark(&claim, &mut self.abort)).is_break());
        assert!(is_found, "this continuation was ending with an error, and the handler of that error is not around it");
        self.abort
    }
}
