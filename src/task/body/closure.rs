//! Steps inside the closures of an async body. As in an ordinary one, an abort unwinds.

use crate::computation::allowed::Allowed;
use crate::computation::base::Computation;
use crate::computation::closure::Outside;
use crate::computation::last_words;
use crate::index::effect::List;
use crate::task::handlers::lock::is_blocked;
use crate::task::loan::link::{Link, outside_its_poll, with_lent, with_progress};
use crate::task::poll::halting::{is_shielded, unwind_to};

impl<D: List> Outside for Link<D> {
    type List = D;

    #[inline(always)]
    fn perform<M: Computation<Listed: Allowed<D, S>>, S>(&self, step: M) -> M::Output {
        let output = with_lent(self.body(), |lent, progress| {
            if let Some(body) = progress.region.halted_by.get().filter(|_| cfg!(panic = "unwind"))
                && !(progress.is_cancelling.get() || std::thread::panicking() || is_shielded(self.body()))
            {
                unwind_to(body);
            }
            let env = self.route::<M::Listed, S>().select(lent);
            assert!(
                !is_blocked(env, M::IS_SHARED_OPERATION, false),
                "a step in a closure cannot wait for a handler that an async call is using: perform it outside the closure"
            );
            step.run_in(env).unwrap_or_else(|abort| {
                progress.record(abort);
                last_words::if_unwinding();
                unwind_to(self.body())
            })
        });
        output.unwrap_or_else(|| outside_its_poll())
    }
}

/// Goes first in a body whose closures may have steps.
#[inline(always)]
pub fn has_closures<E>(link: &Link<E>) {
    fn note(body: u64) {
        with_progress(body, |progress| progress.state.has_closures.set(true));
    }

    note(link.body());
}
