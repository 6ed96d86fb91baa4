//! Steps inside the closures of an async body. As in an ordinary one, an abort unwinds.

use super::halting::{is_shielded, unwind_to};
use super::loan::link::{Link, innermost_body, with_progress};
use super::lock::is_blocked;
use crate::computation::allowed::Allowed;
use crate::computation::base::Computation;
use crate::computation::closure::Outside;
use crate::computation::last_words;
use crate::computation::leaving::Leaving;
use crate::index::effect::EffectSet;
use crate::index::list::ListEnv;
use core::pin::Pin;
use core::task::{Context, Poll};
use pin_project_lite::pin_project;

impl<D: EffectSet> Outside for Link<D> {
    type List = D::Listed;

    #[inline(always)]
    fn perform<M: Computation<Listed: Allowed<D::Listed, S>>, S>(&self, step: M) -> M::Output {
        self.with(|env, progress| {
            let is_halted = cfg!(panic = "unwind") && progress.region.halted_by.get().is_some();
            if is_halted && !std::thread::panicking() && !is_shielded(self.body()) {
                unwind_to(self.body());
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

pin_project! {
    /// The block of a body whose closures may have steps.
    pub struct Landing<B> {
        #[pin]
        block: B,
        has_landed: bool,
    }
}

/// Wraps the block.
#[inline(always)]
pub fn landing_async<B: Future>(block: B) -> Landing<B> {
    Landing { block, has_landed: false }
}

impl<B: Future> Future for Landing<B> {
    type Output = B::Output;

    #[inline(always)]
    fn poll(self: Pin<&mut Self>, cx: &mut Context<'_>) -> Poll<B::Output> {
        let this = self.project();
        if *this.has_landed {
            return Poll::Pending;
        }
        let own = innermost_body();
        own.and_then(|body| with_progress(body, |progress| progress.state.has_closures.set(true)));
        Leaving::catch(|| this.block.poll(cx)).unwrap_or_else(|leaving| match leaving {
            Leaving::Async(body, _) if Some(body) == own => {
                *this.has_landed = true;
                Poll::Pending
            }
            other => other.unwind(),
        })
    }
}
