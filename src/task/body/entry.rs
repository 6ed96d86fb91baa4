//! How the code of an async body begins, goes on after a step, and stops.
//!
//! Most calls await the callee's `async` block *in line*, with nothing around it, as a plain `async fn` would. The callee
//! then counts as a part of the nearest body that has a task of its own, and its steps are steps of that body.
//!
//! A halted body must run no more of its code than it has to. So an in-line callee does not start in one, and the code
//! after a step does not go on in one. Both leave by a `break`, and then wait in [`halted`] for the body to be dropped.

use crate::computation::step::Returned;
use crate::task::loan::link::{is_halted_here, outside_its_poll, with_innermost, with_progress};
use crate::task::poll::progress::{Counters, Halt, Progress};
use alloc::boxed::Box;
use core::marker::PhantomData;
use core::pin::Pin;
use core::task::{Context, Poll};

/// The way from the code of a body with the list `D` to the task that polls it. It is not `Copy`, so the code owns it.
pub struct Link<D>(pub(super) u64, PhantomData<fn(D) -> D>);

impl<D> Link<D> {
    /// The link to the body with this number, whose handlers must serve `D`.
    #[inline(always)]
    pub(super) fn to(body: u64) -> Self {
        Self(body, PhantomData)
    }

    /// Goes first in a body. Gives nothing if its code must not start.
    #[inline(always)]
    pub fn enter(&mut self) -> Option<Entered> {
        enter(&mut self.0)
    }

    /// Goes next in a body whose closures may have steps.
    #[inline]
    pub fn has_closures(&self) {
        fn note(body: u64) {
            with_progress(body, |progress| progress.state.has_closures.set(true));
        }

        note(self.0);
    }
}

/// Lives as long as the code of a body runs. An in-line callee has here the clean-ups that its caller has stopped polling.
pub struct Entered(#[expect(dead_code, reason = "only its drop matters")] Option<Box<SetAside>>);

struct SetAside(u64, Option<Box<Counters>>);

impl Drop for SetAside {
    fn drop(&mut self) {
        if let Some(counters) = self.1.take() {
            with_progress(self.0, |progress| progress.state.clean_ups.put_back(*counters));
        }
    }
}

/// If `body` is an in-line callee, changes it to the number of the body that has just announced it.
#[inline]
fn enter(body: &mut u64) -> Option<Entered> {
    let entered = with_innermost(|progress| {
        if progress.body == *body {
            return Some(Entered(None));
        }
        // This is a part of fact 1: only a step whose bounds allow the callee announces it.
        if progress.state.callee.replace(0) != *body {
            outside_its_poll();
        }
        *body = progress.body;
        if progress.region.halted_by.get().is_some() {
            return None;
        }
        Some(Entered(progress.state.clean_ups.any().then(|| set_aside(progress))))
    });
    entered.unwrap_or_else(|| outside_its_poll())
}

/// No poll reaches the caller's blocks until the callee has returned, so a cancellation must not wait for them.
#[cold]
fn set_aside(progress: &Progress<'_>) -> Box<SetAside> {
    progress.state.has_closures.set(true);
    Box::new(SetAside(progress.body, progress.state.clean_ups.set_aside()))
}

/// The output of a step, beside its type.
impl<A> Returned for (A, PhantomData<fn() -> A>) {
    type Value = A;

    #[inline(always)]
    fn value(self) -> A {
        self.0
    }
}

/// Goes after a step that a body has awaited directly. Says whether the body has been halted meanwhile.
#[inline]
pub fn must_leave() -> bool {
    is_halted_here() && with_innermost(|progress| progress.region.is_leaving.set(true)).is_some()
}

/// The future that code awaits once it has left. It never ends.
pub struct Halted<A>(Halt, PhantomData<fn() -> A>);

/// Makes one.
#[inline]
pub fn halted<A>() -> Halted<A> {
    Halted(Halt::NONE, PhantomData)
}

impl<A> Future for Halted<A> {
    type Output = A;

    #[cold]
    fn poll(mut self: Pin<&mut Self>, cx: &mut Context<'_>) -> Poll<A> {
        with_innermost(|progress| {
            progress.region.is_leaving.set(false);
            progress.state.direct.set(Some(false));
            self.0.begin(progress.body, cx.waker());
        });
        Poll::Pending
    }
}
