//! What `join` and `race` take: a computation, or a plain future.
//!
//! An async computation with no effects left is a future too. It is taken as one, and [`Offer`] then lets it be cancelled
//! like any other computation. That needs to know whether its index is empty, which generic code does not. So where the compiler
//! allows it, as `src/build.rs` finds out, such a value is taken as a computation whatever its index is.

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

/// A computation or a future, whose state machine is `T`. Rustc infers both parameters.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is neither a computation nor a future",
    label = "expected a computation or a future",
    note = "wrap a plain value in `pure(..)`"
)]
pub trait Contender<T, How> {
    /// Converts it.
    fn into_branch(self) -> T;
}

#[diagnostic::do_not_recommend]
impl<M: HasTask + choice::Own> Contender<Converted<M>, ()> for M {
    fn into_branch(self) -> Converted<M> {
        Converted::new(self)
    }
}

#[diagnostic::do_not_recommend]
impl<F: Future + choice::Plain<Inner>, Inner> Contender<Foreign<F>, (Inner,)> for F {
    fn into_branch(self) -> Foreign<F> {
        Foreign::Live { future: self, has_clean_up: false }
    }
}

/// Every future is `Plain`, and a computation is `Own` if it is not a future.
#[cfg(not(believes_trait_objects))]
mod choice {
    use crate::set::{HCons, HNil};
    use crate::task::has_task::HasTask;

    pub trait Own {}

    impl<M: HasTask> Own for M where (M::Index, M::IsAsync): NotAFuture {}

    pub trait NotAFuture {}

    impl<H, T, IsAsync> NotAFuture for (HCons<H, T>, IsAsync) {}

    impl NotAFuture for (HNil, typenum::B0) {}

    pub trait Plain<Inner> {}

    impl<F> Plain<()> for F {}
}

/// Every computation is `Own`, and a future is `Plain` if it is not an `Async`.
///
/// The trait object answers `B1` when it is asked about the type that it names. For any other, the blanket impl answers.
#[cfg(believes_trait_objects)]
mod choice {
    use crate::task::computation::Async;
    use typenum::{B0, B1};

    pub trait Own {}

    impl<M> Own for M {}

    pub trait Is<Asked> {
        type Answer;
    }

    impl<X: ?Sized> Is<Async<()>> for X {
        type Answer = B0;
    }

    pub trait Plain<Inner> {}

    impl<F, Inner> Plain<Inner> for F where dyn Is<F, Answer = B1>: Is<Async<Inner>, Answer = B0> {}
}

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
