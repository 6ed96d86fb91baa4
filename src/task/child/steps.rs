//! The two steps that start children.

use super::effect::Spawn;
use super::group::Group;
use super::handle::Child;
use super::running::{Post, Starts, Unbound, unbound};
use super::slot::Slot;
use crate::computation::base::Composed;
use crate::effects::inherit::Inheritable;
use crate::index::combine::Combine;
use crate::set::{One, Union};
use crate::task::awaitable::Awaitable;
use crate::task::computation::Task;
use crate::task::loan::converted::Converted;
use alloc::boxed::Box;
use alloc::sync::Arc;
use core::fmt::{self, Debug, Formatter};

/// A step that starts `work` as a child of the nearest [`scope`](super::scope), and gives a future of its output.
///
/// The child has the handlers that are around this step, so its effects stay in the index. They must be
/// [`Inheritable`]: handle any other, such as `Raise` or `State`, inside the child.
///
/// ```
/// use graded::prelude::*;
/// use graded::task::{Spawn, VirtualTime, spawn};
///
/// label!(Rate: u32);
///
/// #[effectful(Spawn, Ask<Rate>)]
/// async fn total() -> u32 {
///     let children = [1, 2, 3].map(|n| spawn(asks(Rate, move |rate| n * rate)).perform());
///     futures::future::join_all(children).await.iter().sum()
/// }
///
/// let work = total().provide(Rate, 10).with_runtime(VirtualTime::new());
/// assert_eq!(futures::executor::block_on(work), 60);
/// ```
///
/// # Panics
///
/// If `work` has the effect [`Timer`](crate::task::Timer), and the nearest handler of that is not one of this crate's.
// Errors quote the signature, so it is on one line.
#[rustfmt::skip]
pub fn spawn<M: Awaitable<Index: GoesAlong + Combine<One<Spawn>>, Value: Send + 'static> + Send + 'static>(work: M) -> Binding<M::Index, M::Value, Child<M::Value>> {
    binding(unbound(Converted::new(work)), |work, group| {
        let slot = Arc::new(Slot::new(true));
        let membership = group.admit(Some(Arc::clone(&slot) as _));
        let child = Child::new(Arc::clone(&slot), Arc::clone(&membership.group));
        Post::start(work, slot, membership, group);
        child
    })
}

/// A step that gives a guard. Dropping the guard starts `clean_up` as a child that nothing cancels.
///
/// `clean_up` has the handlers that are around this step, as with [`spawn`]. So it runs once however the guard is dropped:
/// by a timeout, `select!`, an abort or a panic. Its scope waits for it. A guard that outlives its scope starts it in the
/// nearest one that is still open.
///
/// It cannot raise, and has no output, since nobody awaits it. `.catch` its error inside it, and report that through a
/// shared effect. If it panics, so does its scope.
///
/// ```
/// use graded::prelude::*;
/// use graded::task::{Spawn, VirtualTime, defer};
/// use std::sync::mpsc::{Sender, channel};
///
/// label!(Log: Sender<&'static str>);
///
/// #[effectful(Spawn, Ask<Log>)]
/// async fn transaction(is_valid: bool) {
///     let roll_back = defer(asks(Log, |log| log.send("rolled back").unwrap())).perform();
///     if is_valid {
///         roll_back.dismiss();
///     }
/// }
///
/// let (log, lines) = channel();
/// let both = graded::task::join(transaction(true), transaction(false));
/// futures::executor::block_on(both.provide(Log, log).with_runtime(VirtualTime::new()));
/// assert_eq!(lines.iter().collect::<Vec<_>>(), ["rolled back"]);
/// ```
///
/// # Panics
///
/// As [`spawn`].
#[rustfmt::skip]
pub fn defer<M: Awaitable<Index: GoesAlong + Combine<One<Spawn>>, Value: IsNothing> + Send + 'static>(clean_up: M) -> Binding<M::Index, (), Deferred> {
    let clean_up = M::Value::discarded(Converted::new(clean_up));
    binding(clean_up, |clean_up, group| Deferred(Some((clean_up, Arc::clone(group)))))
}

/// [`Inheritable`], behind one impl, so that rustc quotes none.
pub trait GoesAlong: Inheritable {}

impl<E: Inheritable> GoesAlong for E {}

/// The output of a deferred clean-up.
#[diagnostic::on_unimplemented(
    message = "a deferred clean-up cannot give `{Self}`, since nobody awaits it",
    label = "this gives `{Self}`",
    note = "deal with the value inside the clean-up, or drop it with `.map(drop)`"
)]
pub trait IsNothing: Sized {
    /// Boxes the task.
    fn discarded<T: Task<Effects: Inheritable, Output = Self> + Send + 'static>(task: T) -> Unbound<T::Effects, ()>;
}

#[diagnostic::do_not_recommend]
impl IsNothing for () {
    fn discarded<T: Task<Effects: Inheritable, Output = ()> + Send + 'static>(task: T) -> Unbound<T::Effects, ()> {
        unbound(task)
    }
}

/// What such a step does with work that has its handlers.
type Start<A, R> = fn(Box<dyn Starts<A>>, &Arc<Group>) -> R;

/// The step. Rustc would repeat the error about an effect that cannot go along at each use of an opaque type.
type Binding<E, A, R> = Composed<(Unbound<E, A>, Start<A, R>), Union<E, One<Spawn>>, R>;

fn binding<E: Combine<One<Spawn>>, A, R>(work: Unbound<E, A>, start: Start<A, R>) -> Binding<E, A, R> {
    Composed::new((work, start), |(mut work, start), env| {
        let (handlers, scope) = E::split(env);
        work.bind(handlers);
        Ok(scope.only().with(|group| start(work, group)))
    })
}

/// The guard that [`defer`] gives.
#[must_use = "the clean-up starts when this is dropped: bind it to a name"]
pub struct Deferred(Option<(Box<dyn Starts<()>>, Arc<Group>)>);

impl Deferred {
    /// Drops the clean-up, and does not start it.
    ///
    /// ```
    /// # use graded::{prelude::*, task::*}; use std::time::Duration; futures::executor::block_on(async {
    /// let work = eff!(async { defer(Timer::sleep(Duration::from_secs(60))).perform().dismiss() });
    /// let time = VirtualTime::new();
    /// work.with_runtime(time.clone()).await;
    /// assert_eq!(time.now(), Duration::ZERO);
    /// # });
    /// ```
    pub fn dismiss(mut self) {
        self.0 = None;
    }
}

impl Drop for Deferred {
    fn drop(&mut self) {
        if let Some((clean_up, group)) = self.0.take() {
            Post::start(clean_up, Arc::new(Slot::new(false)), group.admit(None), &group);
        }
    }
}

impl Debug for Deferred {
    fn fmt(&self, formatter: &mut Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Deferred").finish_non_exhaustive()
    }
}
