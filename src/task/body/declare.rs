//! What async bodies expand to.

use super::running::{Runs, ended, run};
use crate::computation::holes::{HoleTree, Holes};
use crate::index::abort::Outcome;
use crate::index::declarable::Declarable;
use crate::index::effect::{EffectSet, Env};
use crate::index::list::{ListEnv, SortsTo};
use crate::task::computation::{Async, Task};
use crate::task::layer::{HasBlock, IsBody, Sent, TaskOf};
use crate::task::loan::link::{Body, Link};
use crate::task::poll::progress::State;
use crate::task::poll::turn::Turn;
use core::marker::PhantomData;
use core::pin::Pin;
use core::task::Poll;
use pin_project_lite::pin_project;

pin_project! {
    /// The task of a body with the list `L`, the index `E` and the output `A`, whose `async` block is `B`.
    #[project = RunningParts]
    pub enum Running<L, E, A, B> {
        Live { state: State, #[pin] block: B, body: Body<E>, types: PhantomData<fn() -> (L, A)> },
        Dropped,
    }
}

/// A body whose index is declared. Its steps see the sorted set, which spares rustc sorting the list for each.
#[inline(always)]
pub fn declare_async<L: Declarable + SortsTo<E>, E, B: Future>(
    block: impl FnOnce(Link<E>) -> B,
) -> Async<Running<L, E, B::Output, B>> {
    let (body, link) = Body::new();
    Async { task: Running::Live { block: block(link), state: State::default(), body, types: PhantomData } }
}

/// A body whose index is the union of the holes that it fills.
#[inline(always)]
pub fn infer_async<H: Holes<Effects = E>, E: EffectSet + SortsTo<E>, B: Future>(
    block: impl FnOnce(Link<E>, HoleTree<H>) -> B,
) -> Async<impl TaskOf<E, Output = B::Output> + Sent<Form = B>> {
    let (body, link) = Body::new();
    let block = block(link, HoleTree(H::NEW));
    Async { task: Running::<E, E, _, _>::Live { block, state: State::default(), body, types: PhantomData } }
}

impl<L, E, A, B: Future<Output = A>> Runs<A> for Running<L, E, A, B> {
    #[inline(always)]
    fn parts(self: Pin<&mut Self>) -> Option<(&mut State, Pin<&mut dyn Future<Output = A>>)> {
        let RunningParts::Live { state, block, .. } = self.project() else { return None };
        Some((state, block))
    }

    fn drop_block(mut self: Pin<&mut Self>) {
        self.set(Self::Dropped);
    }
}

impl<L: SortsTo<E>, E: EffectSet + SortsTo<E>, A, B: Future<Output = A>> TaskOf<L> for Running<L, E, A, B> {}

impl<L, E, A, B> HasBlock for Running<L, E, A, B> {
    type Block = B;
}

impl<L: SortsTo<E>, E: EffectSet + SortsTo<E>, A, B: Future<Output = A>> Task for Running<L, E, A, B> {
    type Effects = E;
    type Output = A;
    type Listed = L;
    type Kind = IsBody;

    #[inline(always)]
    fn poll_in(self: Pin<&mut Self>, env: Env<'_, E>, turn: &mut Turn<'_>) -> Poll<Outcome<A>> {
        let Self::Live { body, .. } = &*self else { return ended(turn) };
        let env = ListEnv::of(env);
        let lent = body.lend(&env);
        run(self, lent, turn)
    }
}
