//! Two computations at once.
//!
//! Both branches are polled by one task, so they share state without locks, and each ordinary step is
//! atomic with respect to the other branch.

use super::awaitable::Awaitable;
use super::computation::{Async, Task};
use super::layer::IsPlain;
use super::loan::converted::Converted;
use super::strand::Strand;
use super::turn::{Ending, Turn, cancelled};
use crate::index::abort::{Abort, Outcome};
use crate::index::combine::Combine;
use crate::index::effect::{EffectSet, Env};
use crate::set::Union;
use core::pin::Pin;
use core::task::Poll;
use pin_project_lite::pin_project;

/// Runs both at once, and pairs their outputs. An abort in one cancels the other.
pub fn join<M, N>(
    first: M,
    second: N,
) -> Async<impl Task<Effects = Union<M::Index, N::Index>, Output = (M::Value, N::Value)>>
where
    M: Awaitable<Index: Combine<N::Index>>,
    N: Awaitable,
{
    pair(first, second, |left, right| left.is_some() && right.is_some(), Option::zip)
}

/// Runs both at once, until one returns or aborts, and cancels the other. `first` is polled first.
///
/// It ends when the loser's clean-ups have run.
pub fn race<M, N>(first: M, second: N) -> Async<impl Task<Effects = Union<M::Index, N::Index>, Output = M::Value>>
where
    M: Awaitable<Index: Combine<N::Index>>,
    N: Awaitable<Value = M::Value>,
{
    pair(first, second, |left, right| left.is_some() || right.is_some(), Option::or)
}

fn pair<M: Awaitable, N: Awaitable, C>(
    first: M,
    second: N,
    is_decided: fn(&Option<M::Value>, &Option<N::Value>) -> bool,
    combine: fn(Option<M::Value>, Option<N::Value>) -> Option<C>,
) -> Async<Pair<Converted<M>, Converted<N>, M::Value, N::Value, C>> {
    let (left, right) = (Strand::new(Converted::new(first)), Strand::new(Converted::new(second)));
    Async { task: Pair { left, right, outputs: (None, None), ending: Ending::default(), is_decided, combine } }
}

pin_project! {
    struct Pair<L, R, A, B, C> {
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

impl<L, R, A, B, C> Task for Pair<L, R, A, B, C>
where
    L: Task<Effects: Combine<R::Effects>, Output = A>,
    R: Task<Output = B>,
{
    type Effects = Union<L::Effects, R::Effects>;
    type Output = C;
    type Listed = <Self::Effects as EffectSet>::Listed;
    type Kind = IsPlain;

    fn poll_in(self: Pin<&mut Self>, env: Env<'_, Self::Effects>, turn: &mut Turn<'_>) -> Poll<Outcome<C>> {
        let (mut this, (left, right)) = (self.project(), <L::Effects as Combine<R::Effects>>::split(env));
        let ((first, second), ending) = (this.outputs, this.ending);
        let is_over = |first: &_, second: &_, ending: &Ending| {
            turn.is_cancelled() || ending.has_begun() || (this.is_decided)(first, second)
        };
        let was_over = is_over(first, second, ending);
        this.left.as_mut().advance(left, turn.part(was_over), (first, ending));
        if turn.is_cancelled() || !this.left.is_halted() {
            this.right.as_mut().advance(right, turn.part(is_over(first, second, ending)), (second, ending));
        }
        let is_halted = !turn.is_cancelled() && (this.left.is_halted() || this.right.is_halted());
        if !was_over && !is_halted && is_over(first, second, ending) {
            this.left.as_mut().advance(left, turn.part(true), (first, ending));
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
        Poll::Ready(ending.finish(&env).and(output.ok_or(Abort::CANCELLED)))
    }
}
