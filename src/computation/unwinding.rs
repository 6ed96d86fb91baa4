//! An abort on its way out of a closure. Where nothing can unwind, no such abort compiles.

use crate::index::abort::{Abort, Outcome};
use crate::index::effect::{EffectSet, Env};

#[cfg(feature = "std")]
use {
    super::clean_up::Parked,
    std::boxed::Box,
    std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind},
};

/// The payload.
#[cfg(feature = "std")]
pub(crate) enum Leaving {
    /// For the ordinary body with this name.
    Ordinary(Abort, Parked),
    /// For the async body with this number, which has already recorded the abort.
    #[cfg(feature = "async")]
    Async(u64),
}

#[cfg(feature = "std")]
impl Leaving {
    #[cold]
    pub(crate) fn unwind(self) -> ! {
        resume_unwind(Box::new(self))
    }

    /// Runs `work`, and stops an abort that unwinds out of it. A panic goes on.
    #[inline(always)]
    pub(crate) fn catch<A>(work: impl FnOnce() -> A) -> Result<A, Self> {
        catch_unwind(AssertUnwindSafe(work)).map_err(Self::from_payload)
    }

    #[cold]
    fn from_payload(payload: Box<dyn core::any::Any + Send>) -> Self {
        *payload.downcast().unwrap_or_else(|panic| resume_unwind(panic))
    }
}

/// Takes `abort`, which was thrown through `env`, to the ordinary body named `body`.
#[cold]
pub(crate) fn leave_ordinary<E: EffectSet>(body: Abort, env: Env<'_, E>, abort: Abort) -> ! {
    #[cfg(feature = "std")]
    Leaving::Ordinary(body, Parked::new(env, abort)).unwind();
    #[cfg(not(feature = "std"))]
    {
        _ = (body, env, abort);
        unreachable!("a step that may abort does not compile in a closure")
    }
}

/// Runs the ordinary body named `name`, and takes the aborts that its closures send it.
#[inline(always)]
pub(crate) fn land<E: EffectSet, A>(name: Abort, env: Env<'_, E>, body: impl FnOnce() -> Outcome<A>) -> Outcome<A> {
    #[cfg(feature = "std")]
    if E::MAY_ABORT {
        return Leaving::catch(body).unwrap_or_else(|leaving| match leaving {
            Leaving::Ordinary(to, parked) if to == name => Err(parked.resume(env)),
            other => other.unwind(),
        });
    }
    _ = (name, env);
    body()
}
