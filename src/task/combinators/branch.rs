//! What `join` and `race` take: a computation, or a plain future.
//!
//! An async computation with no effects left is a future too. It is taken as one, and [`Offer`] then lets it be cancelled
//! like any other computation.

use crate::index::abort::Outcome;
use crate::set::HNil;
use crate::task::body::step::awaited_whole;
use crate::task::computation::Task;
use crate::task::has_task::HasTask;
use crate::task::loan::converted::Converted;
use crate::task::poll::halting::dropping;
use crate::task::poll::offer::Offer;
use crate::task::poll::turn::{Turn, cancelled};
use core::pin::Pin;
use core::task::Poll;
use pin_project_lite::pin_project;
use typenum::{B0, B1};

/// A computation or a future, whose state machine is `T`. Rustc infers both parameters.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is neither a computation nor a future",
    label = "expected a computation or a future",
    note = "wrap a plain value in `pure(..)`; in generic code, take the work as a parameter of an `#[effectful(..E)]` function"
)]
pub trait Contender<T, IsFuture> {
    /// Converts it.
    fn into_branch(self) -> T;
}

#[diagnostic::do_not_recommend]
impl<M: HasTask> Contender<Converted<M>, B0> for M
where
    (M::Index, M::IsAsync): NotAFuture,
{
    fn into_branch(self) -> Converted<M> {
        Converted::new(self)
    }
}

#[diagnostic::do_not_recommend]
impl<F: Future> Contender<Foreign<F>, B1> for F {
    fn into_branch(self) -> Foreign<F> {
        Foreign::Live { future: self, has_clean_up: false }
    }
}

/// The index of a computation that is not a future, and whether that is async.
pub trait NotAFuture {}

impl<H, T, IsAsync> NotAFuture for (crate::set::HCons<H, T>, IsAsync) {}

impl NotAFuture for (HNil, B0) {}

pin_project! {
    /// A plain future, as a task.
    #[project = ForeignParts]
    pub enum Foreign<F> {
        Live { #[pin] future: F, has_clean_up: bool },
        Dropped,
    }
}

impl<F: Future> Task for Foreign<F> {
    type Effects = HNil;
    type Output = F::Output;
    awaited_whole!();

    fn poll_in(mut self: Pin<&mut Self>, turn: &mut Turn<'_>) -> Poll<Outcome<F::Output>> {
        if let ForeignParts::Live { future, has_clean_up } = self.as_mut().project()
            // A future that unwinds is not polled again.
            && (core::mem::take(has_clean_up) || !turn.is_cancelled())
        {
            let polled = Offer::poll(future, turn);
            *has_clean_up = polled.is_pending() && turn.has_clean_up;
            return polled;
        }
        dropping(&mut || self.set(Self::Dropped));
        cancelled()
    }
}
