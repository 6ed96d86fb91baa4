//! Two computations at once.
//!
//! Both branches are polled by one task, so they share state without locks, and each ordinary step is
//! atomic with respect to the other branch.

use super::branch::Contender;
use super::strand::Strand;
use crate::index::abort::{Abort, Outcome};
use crate::index::combine::Combine;
use crate::index::effect::EffectSet;
use crate::set::Union;
use crate::task::body::step::awaited_whole;
use crate::task::computation::{Async, Task};
use crate::task::poll::turn::{Ending, Turn, cancelled};
use core::marker::PhantomData;
use core::pin::Pin;
use core::task::Poll;
use pin_project_lite::pin_project;

/// Runs both at once, and pairs their outputs. An abort in one cancels the other. Either may be a plain future.
///
/// ```
/// # use graded::{prelude::*, task::*}; futures::executor::block_on(async {
/// label!(Port: u16);
/// assert_eq!(join(ask(Port), async { "localhost" }).provide(Port, 80).await, (80, "localhost"));
/// # });
/// ```
pub fn join<L, R, I, J>(
    first: impl Contender<L, I>,
    second: impl Contender<R, J>,
) -> Paired<L, R, (L::Output, R::Output)>
where
    L: Task<Effects: Combine<R::Effects>>,
    R: Task,
{
    pair(first.into_branch(), second.into_branch(), |left, right| left.is_some() && right.is_some(), Option::zip)
}

/// Runs both at once, until one returns or aborts, and cancels the other. `first` is polled first.
///
/// It ends when the loser's clean-ups have run. Either may be a plain future, such as a shutdown signal, which is dropped
/// if it loses.
///
/// ```
/// # use graded::{prelude::*, task::*}; futures::executor::block_on(async {
/// assert_eq!(race(std::future::pending(), pure("first")).await, "first");
/// # });
/// ```
pub fn race<L, R, I, J>(first: impl Contender<L, I>, second: impl Contender<R, J>) -> Paired<L, R, L::Output>
where
    L: Task<Effects: Combine<R::Effects>>,
    R: Task<Output = L::Output>,
{
    pair(first.into_branch(), second.into_branch(), |left, right| left.is_some() || right.is_some(), Option::or)
}

/// It is not an opaque type, since that would name each branch more than once.
type Paired<L, R, C> = Async<
    PairTask<L, R, <L as Task>::Output, <R as Task>::Output, Union<<L as Task>::Effects, <R as Task>::Effects>, C>,
>;

fn pair<L: Task<Effects: Combine<R::Effects>>, R: Task, C>(
    first: L,
    second: R,
    is_decided: fn(&Option<L::Output>, &Option<R::Output>) -> bool,
    combine: fn(Option<L::Output>, Option<R::Output>) -> Option<C>,
) -> Paired<L, R, C> {
    let pair = TwoBranches::new(first, second, is_decided, combine);
    Async { task: PairTask { left: [], right: [], pair, poll: TwoBranches::poll, index: PhantomData } }
}

pin_project! {
    /// The task of [`join`] and [`race`]. As in `Composed`, a function pointer keeps the bounds out of the impl.
    pub struct PairTask<L, R, A, B, E, C> {
        // As in `Rooted`, these show rustc the layout of the work first.
        left: [L; 0],
        right: [R; 0],
        #[pin]
        pair: TwoBranches<L, R, A, B, C>,
        poll: fn(Pin<&mut TwoBranches<L, R, A, B, C>>, &mut Turn<'_>) -> Poll<Outcome<C>>,
        index: PhantomData<fn() -> E>,
    }
}

impl<L, R, A, B, E: EffectSet, C> Task for PairTask<L, R, A, B, E, C> {
    type Effects = E;
    type Output = C;
    awaited_whole!();

    fn poll_in(self: Pin<&mut Self>, turn: &mut Turn<'_>) -> Poll<Outcome<C>> {
        let this = self.project();
        (this.poll)(this.pair, turn)
    }
}

pin_project! {
    /// Two branches.
    pub struct TwoBranches<L, R, A, B, C> {
        #[pin]
        left: Strand<L>,
        #[pin]
        right: Strand<R>,
        outputs: (Option<A>, Option<B>),
        ending: Ending,
        is_decided: fn(&Option<A>, &Option<B>) -> bool,
        combine: fn(Option<A>, Option<B>) -> Option<C>,
    }
}

impl<L: Task<Output = A>, R: Task<Output = B>, A, B, C> TwoBranches<L, R, A, B, C> {
    /// `is_decided` says whether the outputs so far are enough, and `combine` makes the result of them.
    pub(crate) fn new(
        first: L,
        second: R,
        is_decided: fn(&Option<A>, &Option<B>) -> bool,
        combine: fn(Option<A>, Option<B>) -> Option<C>,
    ) -> Self {
        let (left, right) = (Strand::new(first), Strand::new(second));
        Self { left, right, outputs: (None, None), ending: Ending::default(), is_decided, combine }
    }

    pub(crate) fn poll(self: Pin<&mut Self>, turn: &mut Turn<'_>) -> Poll<Outcome<C>> {
        let mut this = self.project();
        let ((first, second), ending) = (this.outputs, this.ending);
        let is_over = |first: &_, second: &_, ending: &Ending| {
            turn.is_cancelled() || ending.has_begun() || (this.is_decided)(first, second)
        };
        let was_over = is_over(first, second, ending);
        this.left.as_mut().advance(turn.part(was_over), (first, ending));
        if turn.is_cancelled() || !this.left.is_halted() {
            this.right.as_mut().advance(turn.part(is_over(first, second, ending)), (second, ending));
        }
        let is_halted = !turn.is_cancelled() && (this.left.is_halted() || this.right.is_halted());
        if !was_over && !is_halted && is_over(first, second, ending) {
            this.left.as_mut().advance(turn.part(true), (first, ending));
        }
        if is_halted || this.left.is_running() || this.right.is_running() {
            turn.has_clean_up |= this.left.has_clean_up() || this.right.has_clean_up();
            if !is_halted {
                turn.place.report_if_all(this.left.stuck().into_iter().chain(this.right.stuck()));
            }
            return Poll::Pending;
        }
        if turn.is_discarded() {
            return cancelled();
        }
        let output = (this.combine)(first.take(), second.take()).filter(|_| !turn.is_cancelled());
        Poll::Ready(ending.finish(turn.handlers).and(output.ok_or(Abort::CANCELLED)))
    }
}
