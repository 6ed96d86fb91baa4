//! What async bodies expand to.

use super::loan::{Scope, Shared};
use super::{Async, Task};
use crate::eff::block::{HoleTree, Holes, Left};
use crate::eff::evidence::{Abort, EffectSet, Env, Outcome};
use crate::eff::list::ListEnv;
use crate::eff::perform::Allowed;
use crate::effects::entry::Declarable;
use core::marker::PhantomData;
use core::pin::Pin;
use core::task::{Context, Poll};
use pin_project_lite::pin_project;

/// A closure `F` that makes the `async` block `B` of a body with index `E`.
pub struct Unstarted<E, B, F>(F, PhantomData<fn() -> (E, B)>);

/// A body whose index is declared.
#[inline(always)]
pub fn declare_async<L: Declarable, B: Future, F: FnOnce(Scope<L::Set>) -> B>(start: F) -> Unstarted<L::Set, B, F> {
    Unstarted(start, PhantomData)
}

/// A body whose index is the union of the holes that it fills.
#[inline(always)]
pub fn infer_async<H, E, B, F>(start: F) -> Unstarted<E, B, impl FnOnce(Scope<E>) -> B>
where
    H: Holes<Effects = E>,
    E: EffectSet,
    B: Future,
    F: FnOnce(Scope<E>, HoleTree<H>) -> B,
{
    Unstarted(move |scope| start(scope, HoleTree(H::NEW)), PhantomData)
}

pin_project! {
    #[project = StageProjection]
    #[project_replace = StageOwned]
    enum Stage<B, F> {
        Unstarted { start: F },
        Started { #[pin] block: B },
        Ended,
    }
}

pin_project! {
    /// The task of a body. The block comes first, so it is dropped before what it points to.
    pub(super) struct Running<E, B, F> {
        #[pin]
        stage: Stage<B, F>,
        #[pin]
        shared: Shared<E>,
    }
}

impl<E, B, F> Running<E, B, F> {
    #[inline(always)]
    pub(super) fn new(body: Unstarted<E, B, F>) -> Self {
        Self { stage: Stage::Unstarted { start: body.0 }, shared: Shared::new() }
    }
}

impl<E: EffectSet, B: Future, F: FnOnce(Scope<E>) -> B> Task for Running<E, B, F> {
    type Effects = E;
    type Output = B::Output;

    #[inline(always)]
    fn poll_in(self: Pin<&mut Self>, env: Env<'_, E>, cx: &mut Context<'_>) -> Poll<Outcome<B::Output>> {
        let this = self.project();
        let (mut stage, shared) = (this.stage, this.shared.into_ref());
        if matches!(*stage, Stage::Unstarted { .. })
            && let StageOwned::Unstarted { start } = stage.as_mut().project_replace(Stage::Ended)
        {
            stage.set(Stage::Started { block: start(shared.scope()) });
        }
        let StageProjection::Started { block } = stage.as_mut().project() else { panic!("polled after it ended") };
        let outcome = match (shared.loan.lend(env, || block.poll(cx)), shared.abort.get()) {
            (Poll::Ready(value), _) => Ok(value),
            (Poll::Pending, Some(abort)) => Err(abort),
            (Poll::Pending, None) => return Poll::Pending,
        };
        stage.set(Stage::Ended);
        Poll::Ready(outcome)
    }
}

impl<E> Scope<E> {
    /// Records `abort`. The result never completes.
    #[inline(always)]
    pub fn leave(&self, abort: Abort) -> Left {
        self.shared().abort.set(Some(abort));
        Left
    }
}

pin_project! {
    /// One `.perform()` of the task `T`, under the rule `S`, in a body with index `D`.
    struct Performing<'a, S, T, D> {
        #[pin]
        task: T,
        scope: &'a Scope<D>,
        rule: PhantomData<fn() -> S>,
    }
}

impl<S, T: Task<Effects: EffectSet<Listed: Allowed<D::Listed, S>>>, D: EffectSet> Future for Performing<'_, S, T, D> {
    type Output = Outcome<T::Output>;

    #[inline(always)]
    fn poll(self: Pin<&mut Self>, cx: &mut Context<'_>) -> Poll<Self::Output> {
        let this = self.project();
        this.scope.shared().loan.with(
            #[inline(always)]
            |env| this.task.poll_in(<T::Effects as EffectSet>::Listed::evidence(&ListEnv::new(&env)), cx),
        )
    }
}

/// One `.perform()` in the scope `S` of an async body with index `D`. Errors quote the signature: keep it on one line.
#[inline(always)]
#[rustfmt::skip]
pub fn perform_async<T: Task<Effects: EffectSet<Listed: Allowed<D::Listed, S>>>, S, D: EffectSet>(scope: &Scope<D>, _: PhantomData<S>, step: Async<T>) -> impl Future<Output = Outcome<T::Output>> {
    Performing::<S, T, D> { task: step.task, scope, rule: PhantomData }
}
