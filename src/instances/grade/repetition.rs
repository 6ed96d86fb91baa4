//! How each kind of step runs in a loop.

use super::rules::{Repeated, Unbounded};
use super::steps::{Gradable, WithGrade, graded};
use crate::computation::base::{Composed, Computation};
use crate::monad::Graded;
use core::ops::ControlFlow::{self, Break, Continue};

/// What a loop goes over.
#[diagnostic::on_unimplemented(message = "`{Self}` is neither an iterator nor `Bounded`")]
pub trait Rounds {
    /// The most rounds that it gives: a typenum number, or [`Unbounded`].
    type Times;
    /// What each round gets.
    type Item;
    /// The iterator.
    type Items: Iterator<Item = Self::Item>;

    /// Converts it.
    fn items(self) -> Self::Items;
}

#[diagnostic::do_not_recommend]
impl<I: IntoIterator> Rounds for I {
    type Times = Unbounded;
    type Item = I::Item;
    type Items = I::IntoIter;

    fn items(self) -> I::IntoIter {
        self.into_iter()
    }
}

/// A loop over items `X` with the state `S` and the output `B`. Each round is an `M` whose output is `A`.
pub struct Loop<I, X, F, S, M, A, B> {
    pub(crate) items: I,
    pub(crate) callback: F,
    pub(crate) call: fn(&mut F, S, X) -> M,
    pub(crate) decide: fn(A) -> ControlFlow<B, S>,
    pub(crate) finish: fn(S) -> B,
}

impl<I: Iterator<Item = X>, X, F, S, M, A, B> Loop<I, X, F, S, M, A, B> {
    /// The next round, or the output if the items have run out.
    #[inline(always)]
    pub(crate) fn next(&mut self, state: S) -> ControlFlow<B, M> {
        match self.items.next() {
            Some(item) => Continue((self.call)(&mut self.callback, state, item)),
            None => Break((self.finish)(state)),
        }
    }
}

/// A step that can run up to `Times` times.
#[diagnostic::on_unimplemented(
    message = "the grade of this step does not let it be repeated like this",
    note = "a step that costs something needs a limit on the rounds: go over `loops::Bounded::<N, _>::new(items)`",
    note = "a round of a protocol must end in the state in which it began; a grade of your own needs an impl of `Repeated`"
)]
pub trait Repeats<Times>: Graded {
    /// The step without its grade.
    type Round;
    /// The whole loop.
    type Looped<I: Iterator<Item = X>, X, F, S, B>;

    /// Takes the grade off.
    fn round(self) -> Self::Round;

    /// Makes the loop.
    fn looped<I: Iterator<Item = X>, X, F, S, B>(
        plan: Loop<I, X, F, S, Self::Round, Self::Value, B>,
        initial: S,
    ) -> Self::Looped<I, X, F, S, B>;
}

#[diagnostic::do_not_recommend]
impl<M: Computation, Times> Repeats<Times> for M {
    type Round = M;
    type Looped<I: Iterator<Item = X>, X, F, S, B> = Composed<(Loop<I, X, F, S, M, M::Output, B>, S), M::Effects, B>;

    #[inline(always)]
    fn round(self) -> M {
        self
    }

    #[inline(always)]
    fn looped<I: Iterator<Item = X>, X, F, S, B>(
        plan: Loop<I, X, F, S, M, M::Output, B>,
        initial: S,
    ) -> Self::Looped<I, X, F, S, B> {
        Composed::new((plan, initial), |(mut plan, mut state), env| {
            loop {
                let flow = match plan.next(state) {
                    Continue(round) => (plan.decide)(round.run_in(env)?),
                    Break(output) => Break(output),
                };
                match flow {
                    Continue(next) => state = next,
                    Break(output) => return Ok(output),
                }
            }
        })
    }
}

impl<T: Repeated<J, Times>, J, M: Gradable + Repeats<Times>, Times> Repeats<Times> for WithGrade<T, J, M> {
    type Round = M::Round;
    type Looped<I: Iterator<Item = X>, X, F, S, B> = WithGrade<T, T::Out, M::Looped<I, X, F, S, B>>;

    #[inline(always)]
    fn round(self) -> M::Round {
        self.0.round()
    }

    #[inline(always)]
    fn looped<I: Iterator<Item = X>, X, F, S, B>(
        plan: Loop<I, X, F, S, M::Round, M::Value, B>,
        initial: S,
    ) -> Self::Looped<I, X, F, S, B> {
        graded(M::looped(plan, initial))
    }
}
