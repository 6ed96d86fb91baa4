//! Steps inside the closures of an async body. As in an ordinary one, an abort unwinds.

use super::halting::{is_shielded, unwind_to};
use super::loan::link::{Link, with_progress};
use super::lock::is_blocked;
use crate::computation::allowed::Allowed;
use crate::computation::base::Computation;
use crate::computation::closure::Outside;
use crate::computation::last_words;
use crate::index::effect::EffectSet;
use crate::index::list::ListEnv;

impl<D: EffectSet> Outside for Link<D> {
    type List = D::Listed;

    #[inline(always)]
    fn perform<M: Computation<Listed: Allowed<D::Listed, S>>, S>(&self, step: M) -> M::Output {
        self.with(|env, progress| {
            if let Some(body) = progress.region.halted_by.get().filter(|_| cfg!(panic = "unwind"))
                && !(progress.is_cancelling.get() || std::thread::panicking() || is_shielded(self.body()))
            {
                unwind_to(body);
            }
            let env = ListEnv::new(&env);
            let env = M::Listed::evidence(&env);
            assert!(
                !is_blocked(env, M::IS_SHARED_OPERATION, false),
                "a step in a closure cannot wait for a handler that an async call is using: perform it outside the closure"
            );
            step.run_in(env).unwrap_or_else(|abort| {
                progress.record(env, abort);
                last_words::if_unwinding();
                unwind_to(self.body())
            })
        })
    }
}

/// Goes first in a body whose closures may have steps.
#[inline(always)]
pub fn has_closures<E>(link: &Link<E>) {
    with_progress(link.body(), |progress| progress.state.has_closures.set(true));
}
