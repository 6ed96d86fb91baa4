//! Two computations at once.
//!
//! Both branches are polled by one task, so they share state without locks, and each ordinary step is
//! atomic with respect to the other branch.

use super::branch::Branch;
use super::computation::{Async, Task};
use super::layer::IsPlain;
use super::strand::Strand;
use super::turn::{Ending, Turn, cancelled};
use crate::index::abort::{Abort, Outcome};
use crate::index::combine::Combine;
use crate::index::effect::{EffectSet, Env};
use crate::set::Union;
use core::pin::Pin;
use core::task::Poll;
use pin_project_lite::pin_project;

/// Runs both at once, and pairs their outputs. An abort in one cancels the other. Either may be a plain future.
pub fn join<M, N, I, J>(first: M, second: N) -> Async<Paired<M, N, I, J, (M::Value, N::Value)>>
where
    M: Branch<I, Index: Combine<N::Index>>,
    N: Branch<J>,
{
    pair(first, second, |left, right| left.is_some() && right.is_some(), Option::zip)
}

/// Runs both at once, until one returns or aborts, and cancels the other. `first` is polled first.
///
/// It ends when the loser's clean-ups have run. Either may be a plain future, such as a shutdown signal, which is dropped
/// if it loses.
pub fn race<M, N, I, J>(first: M, second: N) -> Async<Paired<M, N, I, J, M::Value>>
where
    M: Branch<I, Index: Combine<N::Index>>,
    N: Branch<J, Value = M::Value>,
{
    pair(first, second, |left, right| left.is_some() || right.is_some(), Option::or)
}

/// It is not an opaque type, since that would name each branch twice.
type Paired<M, N, I, J, C> = PairTask<
    Pair<<M as Branch<I>>::Task, <N as Branch<J>>::Task, <M as Branch<I>>::Value, <N as Branch<J>>::Value, C>,
    Union<<M as Branch<I>>::Index, <N as Branch<J>>::Index>,
    C,
>;

fn pair<M: Branch<I, Index: Combine<N::Index>>, N: Branch<J>, I, J, C>(
    first: M,
    second: N,
    is_decided: fn(&Option<M::Value>, &Option<N::Value>) -> bool,
    combine: fn(Option<M::Value>, Option<N::Value>) -> Option<C>,
) -> Async<Paired<M, N, I, J, C>> {
    let (left, right) = (Strand::new(first.into_branch()), Strand::new(second.into_branch()));
    let pair = Pair { left, right, outputs: (None, None), ending: Ending::default(), is_decided, combine };
    Async { task: PairTask { pair, poll: Pair::poll } }
}

pin_project! {
    /// The task of [`join`] and [`race`]. As in `Composed`, a function pointer keeps the bounds out of the impl.
    pub struct PairTask<P, E: EffectSet, C> {
        #[pin]
        pair: P,
        poll: fn(Pin<&mut P>, Env<'_, E>, &mut Turn<'_>) -> Poll<Outcome<C>>,
    }
}

impl<P, E: EffectSet, C> Task for PairTask<P, E, C> {
    type Effects = E;
    type Output = C;
    type Listed = E::Listed;
    type Kind = IsPlain;

    fn poll_in(self: Pin<&mut Self>, env: Env<'_, E>, turn: &mut Turn<'_>) -> Poll<Outcome<C>> {
        let this = self.project();
        (this.poll)(this.pair, env, turn)
    }
}

pin_project! {
    /// Two branches.
    pub struct Pair<L, R, A, B, C> {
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

impl<L, R, A, B, C> Pair<L, R, A, B, C>
where
    L: Task<Effects: Combine<R::Effects>, Output = A>,
    R: Task<Output = B>,
{
    fn poll(
        self: Pin<&mut Self>,
        env: Env<'_, Union<L::Effects, R::Effects>>,
        turn: &mut Turn<'_>,
    ) -> Poll<Outcome<C>> {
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
