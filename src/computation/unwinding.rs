//! Where an abort that leaves a closure starts and stops. Where nothing can unwind, no such abort compiles.

use crate::index::abort::{Abort, Outcome};
use crate::index::effect::{EffectSet, Env};

#[cfg(feature = "std")]
use super::clean_up::Parked;
#[cfg(feature = "std")]
use super::leaving::{Departures, Leaving};

#[cfg(feature = "std")]
impl Leaving {
    /// Runs `work`, and stops an abort that unwinds out of it. A panic goes on.
    #[inline(always)]
    pub(crate) fn catch<A>(work: impl FnOnce() -> A) -> Result<A, Self> {
        std::panic::catch_unwind(core::panic::AssertUnwindSafe(work)).map_err(Self::from_payload)
    }

    /// Runs `clean_up`, in which the body's closures may perform, and goes on. An abort of the clean-up wins.
    #[cold]
    pub(crate) fn after(self, clean_up: impl FnOnce() -> Outcome<()>) -> Abort {
        let (mut clean_up, mut outcome) = (Some(clean_up), Ok(()));
        let mut run = || outcome = clean_up.take().map_or(Ok(()), |clean_up| clean_up());
        match &self {
            Self::Ordinary(..) => run(),
            #[cfg(feature = "async")]
            Self::Async(_, shielded) => shielded(&mut run),
        }
        outcome.err().unwrap_or_else(|| self.unwind())
    }
}

/// Takes the aborts of one ordinary body's closures. Its address names the body.
pub(super) struct Landing(#[cfg(feature = "std")] Departures);

#[cfg(feature = "std")]
impl Landing {
    #[inline(always)]
    pub(super) fn new() -> Self {
        Self(Departures::new())
    }

    /// Takes `abort`, which was thrown through `env`, to the body.
    #[cold]
    pub(super) fn leave<E: EffectSet>(&self, env: Env<'_, E>, abort: Abort) -> ! {
        self.0.leave(Abort::to(self), Parked::new(&env, abort))
    }

    /// Fails with an abort that `catch_unwind` has kept from the body. `env` is the body's evidence.
    #[inline(always)]
    pub(super) fn check<E: EffectSet>(&self, env: Env<'_, E>) -> Outcome<()> {
        if E::MAY_ABORT
            && let Some(abort) = self.0.intercepted()
        {
            Err(resumed(abort, env))
        } else {
            Ok(())
        }
    }

    /// Runs the body.
    #[inline(always)]
    pub(super) fn run<E: EffectSet, A>(&self, env: Env<'_, E>, body: impl FnOnce() -> Outcome<A>) -> Outcome<A> {
        if !E::MAY_ABORT {
            return body();
        }
        match Leaving::catch(body) {
            Ok(outcome) => outcome.and_then(|value| self.check(env).map(|()| value)),
            Err(Leaving::Ordinary(to, _, Some(abort))) if to == Abort::to(self) => Err(resumed(abort, env)),
            Err(other) => other.unwind(),
        }
    }
}

/// It takes the evidence by value, so that the body need not keep that in memory.
#[cfg(feature = "std")]
#[cold]
fn resumed<E: EffectSet>(abort: Parked, env: Env<'_, E>) -> Abort {
    abort.resume(&env)
}

#[cfg(not(feature = "std"))]
impl Landing {
    pub(super) fn new() -> Self {
        Self()
    }

    pub(super) fn leave<E: EffectSet>(&self, _: Env<'_, E>, _: Abort) -> ! {
        unreachable!("a step that may abort does not compile in a closure")
    }

    #[inline(always)]
    pub(super) fn check<E: EffectSet>(&self, _: Env<'_, E>) -> Outcome<()> {
        Ok(())
    }

    #[inline(always)]
    pub(super) fn run<E: EffectSet, A>(&self, _: Env<'_, E>, body: impl FnOnce() -> Outcome<A>) -> Outcome<A> {
        body()
    }
}
