//! A child as a future, in its one box.

use super::group::{Group, Job, Membership, Panic};
use super::slot::{End, Slot};
use crate::effects::inherit::Inheritable;
use crate::index::abort::Outcome;
use crate::index::effect::{EffectSet, Env};
use crate::task::computation::Task;
use crate::task::handlers::closed::Closed;
use crate::task::poll::turn::{Turn, Wish};
use alloc::boxed::Box;
use alloc::sync::Arc;
use core::panic::AssertUnwindSafe;
use core::pin::Pin;
use core::task::{Context, Poll, Waker};
use pin_project_lite::pin_project;
use std::panic::catch_unwind;

/// Work with the effects `E`, before it has their handlers. The box ends rustc's proof that the parent is `Send`.
pub type Unbound<E, A> = Box<dyn Binds<E, A>>;

pub trait Binds<E, A>: Starts<A> {
    fn bind(&mut self, env: Env<'_, E>)
    where
        E: EffectSet;
}

/// Work that has them.
pub trait Starts<A>: Send {
    fn into_job(self: Box<Self>, post: Post<A>) -> Job;
}

pin_project! {
    struct Running<T: Task<Effects = E>, E: Inheritable, A> {
        #[pin]
        work: Closed<T, E>,
        // It comes second, so that the guards in the work fire while the group is open.
        post: Option<Post<A>>,
    }
}

pub(super) fn unbound<T, E, A>(task: T) -> Unbound<E, A>
where
    T: Task<Effects = E, Output = A> + Send + 'static,
    E: Inheritable,
    A: Send + 'static,
{
    Box::new(Running { work: Closed::new(task, None), post: None })
}

impl<T: Task<Effects = E, Output = A> + Send + 'static, E: Inheritable, A: Send + 'static> Binds<E, A>
    for Running<T, E, A>
{
    fn bind(&mut self, env: Env<'_, E>) {
        self.work.give(E::capture(env));
    }
}

impl<T: Task<Effects = E, Output = A> + Send + 'static, E: Inheritable, A: Send + 'static> Starts<A>
    for Running<T, E, A>
{
    fn into_job(mut self: Box<Self>, post: Post<A>) -> Job {
        self.post = Some(post);
        Box::into_pin(self)
    }
}

impl<T: Task<Effects = E, Output = A>, E: Inheritable, A: Send + 'static> Future for Running<T, E, A> {
    type Output = ();

    fn poll(self: Pin<&mut Self>, cx: &mut Context<'_>) -> Poll<()> {
        let this = self.project();
        let polled = this.post.as_mut().expect("polled after it ended").poll(this.work, cx.waker());
        polled.map(|()| *this.post = None)
    }
}

/// A child's work, whatever its type.
trait Work<A> {
    fn poll(self: Pin<&mut Self>, turn: &mut Turn<'_>) -> Poll<Outcome<A>>;

    fn release(self: Pin<&mut Self>);
}

impl<T: Task<Effects = E>, E: Inheritable> Work<T::Output> for Closed<T, E> {
    fn poll(self: Pin<&mut Self>, turn: &mut Turn<'_>) -> Poll<Outcome<T::Output>> {
        self.poll_in(turn)
    }

    fn release(self: Pin<&mut Self>) {
        Closed::release(self);
    }
}

/// Where a child belongs, and where its end goes.
pub struct Post<A> {
    slot: Arc<Slot<A>>,
    has_ended: bool,
    membership: Membership,
}

impl<A: Send + 'static> Post<A> {
    /// Gives `work` to the runtime of its group.
    pub(super) fn start(work: Box<dyn Starts<A>>, slot: Arc<Slot<A>>, membership: Membership, to: &Group) {
        to.executor().start(work.into_job(Self { slot, has_ended: false, membership }));
    }

    fn poll(&mut self, mut work: Pin<&mut dyn Work<A>>, waker: &Waker) -> Poll<()> {
        let is_cancelled = self.slot.is_cancelled();
        let mut turn = Turn::outermost(waker, if is_cancelled { Wish::Cancel } else { Wish::Run });
        let end = match self.membership.during(|| caught(|| work.as_mut().poll(&mut turn))) {
            Ok(Poll::Ready(outcome)) => outcome.map_or(End::Cancelled, End::Returned),
            Err(panic) => End::Panicked(panic),
            Ok(Poll::Pending) => {
                self.slot.wait(waker, is_cancelled);
                return Poll::Pending;
            }
        };
        // Whoever awaits the child finds all that it held dropped.
        let released = caught(|| work.release());
        let has_panicked = matches!(end, End::Panicked(_));
        self.has_ended = true;
        let group = &self.membership.group;
        let dropped = match self.slot.end(end) {
            Some(End::Panicked(panic)) => Err(panic),
            None if has_panicked => {
                group.note_unclaimed(Arc::clone(&self.slot) as _);
                Ok(())
            }
            unwanted => caught(|| drop(unwanted)),
        };
        if let Err(panic) = dropped.and(released) {
            group.report(panic);
        }
        Poll::Ready(())
    }
}

impl<A> Drop for Post<A> {
    fn drop(&mut self) {
        if !self.has_ended {
            self.slot.end(End::Lost);
        }
    }
}

/// What a panic leaves behind is only dropped.
pub(super) fn caught<R>(work: impl FnOnce() -> R) -> Result<R, Panic> {
    catch_unwind(AssertUnwindSafe(work))
}
