//! The steps that an async body awaits, itself or in an `async` block.
//!
//! A debug build compiles generic code once for each choice of its types. So a step's type does not name its body, and
//! all that needs no type is behind [`Steps`].

use super::standing::{Standing, Steps, discard, drive};
use crate::computation::allowed::Allowed;
use crate::index::abort::Outcome;
use crate::index::effect::{Env, List};
use crate::task::computation::{Async, Task};
use crate::task::layer::{IsPlain, Sent};
use crate::task::loan::link::{LentEvidence, Link, WayToEvidence};
use crate::task::poll::progress::State;
use crate::task::poll::turn::Turn;
use core::any::type_name;
use core::convert::Infallible;
use core::marker::PhantomData;
use core::pin::Pin;
use core::task::{Context, Poll};
use pin_project_lite::pin_project;

pin_project! {
    /// One `.perform()` of the task `T`, whose kind is `K`, whose list is `L` and whose [`Sent::Form`] is `B`.
    ///
    /// It owns the task. If the body did, and this borrowed it, rustc would prove the task `Send` twice, and so take
    /// exponential time over a chain of calls.
    #[project = PerformingParts]
    pub enum Performing<'a, T, K: ?Sized, L, B> {
        /// Rustc lays out a type by going into its fields, in order and to a depth of 128, and remembers the answers.
        /// This takes it to the callee's block one level sooner than `task` does, so a chain of calls can be a quarter
        /// longer. The array shows it the other fields first, while it is near the top.
        Never { never: Infallible, others: [(Standing, State); 0], block: B },
        Live {
            #[pin]
            task: T,
            route: WayToEvidence<'a, L>,
            standing: Standing,
            // As a pointer, it keeps its bounds off this type.
            discard: fn(Pin<&mut Performing<'_, T, K, L, B>>),
            kind: PhantomData<fn(&K)>,
        },
    }

    impl<T, K: ?Sized, L, B> PinnedDrop for Performing<'_, T, K, L, B> {
        fn drop(this: Pin<&mut Self>) {
            let Performing::Live { standing, discard, .. } = &*this else { return };
            if standing.has_waited() {
                discard(this);
            }
        }
    }
}

impl<T: Task<Listed = L>, K: ?Sized, L: List<Set = T::Effects>, B> Steps<T::Output> for Performing<'_, T, K, L, B> {
    #[inline(always)]
    fn body(&self) -> u64 {
        match self {
            Self::Live { route, .. } => route.body(),
            Self::Never { never, .. } => match *never {},
        }
    }

    #[inline(always)]
    fn standing(self: Pin<&mut Self>) -> &mut Standing {
        match self.project() {
            PerformingParts::Live { standing, .. } => standing,
            PerformingParts::Never { never, .. } => match *never {},
        }
    }

    #[inline(always)]
    fn poll_task(self: Pin<&mut Self>, lent: LentEvidence<'_>, turn: &mut Turn<'_>) -> Poll<Outcome<T::Output>> {
        match self.project() {
            PerformingParts::Live { task, route, .. } => task.poll_in(route.select(lent), turn),
            PerformingParts::Never { never, .. } => match *never {},
        }
    }
}

impl<T: Task, K: ?Sized, B> Future for Performing<'_, T, K, T::Listed, B> {
    /// Always `Ok`.
    type Output = Outcome<T::Output>;

    #[inline(always)]
    fn poll(self: Pin<&mut Self>, cx: &mut Context<'_>) -> Poll<Self::Output> {
        // One copy for all steps builds faster, and a copy for each runs faster.
        #[cfg(debug_assertions)]
        let step: Pin<&mut dyn Steps<T::Output>> = self;
        #[cfg(not(debug_assertions))]
        let step = self;
        drive(step, cx.waker())
    }
}

fn discard_step<T: Task, K: ?Sized, B>(step: Pin<&mut Performing<'_, T, K, T::Listed, B>>) {
    discard(step);
}

/// Runs a computation as one step of this body, and gives its output. Its effects must be among the body's.
// Errors quote the signature: keep it on one line.
#[inline(always)]
#[rustfmt::skip]
pub fn perform_in_body<T: Task<Listed: Allowed<D, S>> + Sent<Form = B>, S, D: List, B>(link: &Link<D>, _: PhantomData<S>, is_direct: bool, step: Async<T>) -> Performing<'_, T, T::Kind, T::Listed, B> {
    let route = link.route::<T::Listed, S>();
    Performing::Live { task: step.task, standing: Standing::new(is_direct), route, discard: discard_step, kind: PhantomData }
}

/// The same, for a step that is written by hand, of a task that is pinned elsewhere.
pub fn perform_async<'a, T: Task<Listed: Allowed<D, S>>, S, D: List>(
    link: &'a Link<D>,
    rule: PhantomData<S>,
    task: Pin<&'a mut T>,
) -> impl Future<Output = Outcome<T::Output>> {
    perform_in_body(link, rule, false, Async { task })
}

/// The task of such a step.
pub fn task_of<T>(step: Async<T>) -> T {
    step.task
}

impl<T: Task> Task for Pin<&mut T> {
    type Effects = T::Effects;
    type Output = T::Output;
    type Listed = T::Listed;
    type Kind = IsPlain;

    fn poll_in(self: Pin<&mut Self>, env: Env<'_, T::Effects>, turn: &mut Turn<'_>) -> Poll<Outcome<T::Output>> {
        self.get_mut().as_mut().poll_in(env, turn)
    }
}

/// Whether no `async` block stands between two types that were declared in one body, with names of one length.
///
/// A macro may move a step into a block. The path of a type has a segment for each block around it.
#[inline(always)]
pub fn is_as_deep<Body, Step>() -> bool {
    type_name::<Body>().len() == type_name::<Step>().len()
}
