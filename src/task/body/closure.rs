//! Steps inside the closures of an async body. As in an ordinary one, an abort unwinds.

use super::entry::Link;
use crate::computation::allowed::Allowed;
use crate::computation::base::Computation;
use crate::computation::closure::Outside;
use crate::computation::last_words;
use crate::index::effect::{EffectSet, List};
use crate::task::handlers::lock::is_blocked;
use crate::task::loan::link::{outside_its_poll, with_progress};
use crate::task::poll::halting::{is_shielded, unwind_to};

impl<D: List> Outside for Link<D> {
    type List = D;

    #[inline(always)]
    fn perform<M: Computation<Listed: Allowed<D, S>>, S>(&self, step: M) -> M::Output {
        let output = with_progress(self.0, |progress| {
            if let Some(body) = progress.region.halted_by.get().filter(|_| cfg!(panic = "unwind"))
                && !(progress.is_cancelling.get() || std::thread::panicking() || is_shielded(self.0))
            {
                unwind_to(body);
            }
            let env = M::Effects::gather(progress.handlers);
            assert!(
                !(M::Effects::MAY_ABORT && progress.may_wait && is_blocked(&env, M::IS_SHARED_OPERATION, false)),
                "a step in a closure cannot wait for a handler that an async call is using: perform it outside the closure"
            );
            step.run_in(env).unwrap_or_else(|abort| {
                progress.record(abort);
                last_words::if_unwinding();
                unwind_to(self.0)
            })
        });
        output.unwrap_or_else(|| outside_its_poll())
    }
}
