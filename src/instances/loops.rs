//! Loops whose rounds are graded, ordinary or async steps.
//!
//! They go over any iterator, or over a [`Bounded`] one if the grade counts. A grade says what a loop does to it by
//! [`Repeated`](super::grade::Repeated). A `for` in [`do_!`](crate::do_) that has a `<-` in it is [`for_each`].

use super::grade::repetition::{Loop, Repeats, Rounds};
use crate::monad::Graded;
use core::convert::identity;
use core::iter::Take;
use core::marker::PhantomData;
use core::ops::ControlFlow::{self, Break, Continue};
use typenum::Unsigned;

/// At most `N` of the items of the iterator `I`, where `N` is a typenum number.
#[derive(Clone, Debug)]
pub struct Bounded<N, I>(Take<I>, PhantomData<N>);

impl<N: Unsigned, I: Iterator> Bounded<N, I> {
    /// All of `items`, or `None` if there are more than `N`.
    ///
    /// ```
    /// # use graded::{instances::loops::Bounded, typenum::U2};
    /// assert!(Bounded::<U2, _>::new(["a", "b"]).is_some());
    /// assert!(Bounded::<U2, _>::new(["a", "b", "c"]).is_none());
    /// ```
    pub fn new(items: impl IntoIterator<IntoIter = I>) -> Option<Self>
    where
        I: ExactSizeIterator,
    {
        let items = items.into_iter();
        (items.len() <= N::USIZE).then(|| Self::first(items))
    }

    /// The first `N` of `items`. The rest are left out. [`try_fold`] has an example.
    ///
    /// ```
    /// # use graded::{instances::{cost::tick, loops::*}, prelude::*, typenum::U2};
    /// let rounds = fold(Bounded::<U2, _>::first(1..), 0, |sum, n| tick(sum + n));
    /// assert_eq!(rounds.within::<U2>().run(), 3);
    /// ```
    pub fn first(items: impl IntoIterator<IntoIter = I>) -> Self {
        Self(items.into_iter().take(N::USIZE), PhantomData)
    }
}

impl<N, I: Iterator> Rounds for Bounded<N, I> {
    type Times = N;
    type Item = I::Item;
    type Items = Take<I>;

    fn items(self) -> Take<I> {
        self.0
    }
}

/// Runs what `round` makes of each item, in order.
///
/// ```
/// # use graded::instances::{cost::{Cost, tick}, loops::{Bounded, for_each}};
/// # use graded::{prelude::*, typenum::U3};
/// label!(Log: String);
///
/// let work = for_each(Bounded::<U3, _>::first('a'..), |letter| do_! { tick(()); tell(Log, letter.into()) });
/// assert_eq!(work.release::<U3>(Cost(())).listen(Log).run().1, "abc");
/// ```
pub fn for_each<R: Rounds, M, F>(items: R, round: F) -> M::Looped<R::Items, R::Item, F, (), ()>
where
    F: FnMut(R::Item) -> M,
    M: Graded<Value = ()> + Repeats<R::Times>,
{
    let call = |round: &mut F, (), item| round(item).round();
    M::looped(Loop { items: items.items(), callback: round, call, decide: Continue, finish: identity }, ())
}

/// Threads an accumulator through the items, from the left.
///
/// ```
/// # use graded::instances::{cost::{Cost, tick}, loops::{Bounded, fold}};
/// # use graded::{prelude::*, typenum::{U3, U6}};
/// let prices = Bounded::<U3, _>::new([2, 3]).expect("there are at most three");
/// let total = fold(prices, 0, |sum, price| do_! { tick(()); tick(sum + price) });
/// assert_eq!(total.release::<U6>(Cost(())).run(), 5);
/// ```
pub fn fold<R: Rounds, S, M, F>(items: R, initial: S, round: F) -> M::Looped<R::Items, R::Item, F, S, S>
where
    F: FnMut(S, R::Item) -> M,
    M: Graded<Value = S> + Repeats<R::Times>,
{
    let call = |round: &mut F, state, item| round(state, item).round();
    M::looped(Loop { items: items.items(), callback: round, call, decide: Continue, finish: identity }, initial)
}

/// As [`fold`], until a round breaks. Over an endless iterator, it is a `while` loop.
///
/// ```
/// # use graded::instances::{cost::{Cost, tick}, loops::{Bounded, try_fold}};
/// # use graded::{prelude::*, typenum::U5};
/// use std::ops::ControlFlow::{Break, Continue};
///
/// let attempts = try_fold(Bounded::<U5, _>::first(1..), (), |(), n| tick(if n == 3 { Break(n) } else { Continue(()) }));
/// assert_eq!(attempts.release::<U5>(Cost(())).run(), Break(3));
/// ```
pub fn try_fold<R: Rounds, S, B, M, F>(
    items: R,
    initial: S,
    round: F,
) -> M::Looped<R::Items, R::Item, F, S, ControlFlow<B, S>>
where
    F: FnMut(S, R::Item) -> M,
    M: Graded<Value = ControlFlow<B, S>> + Repeats<R::Times>,
{
    let call = |round: &mut F, state, item| round(state, item).round();
    let decide = |flow: ControlFlow<B, S>| flow.map_break(Break);
    M::looped(Loop { items: items.items(), callback: round, call, decide, finish: Continue }, initial)
}

/// What a `for` that binds expands to. Its closure owns copies of the variables, so it must not change them.
#[doc(hidden)]
pub fn for_loop<R: Rounds, M, F>(items: R, round: F) -> M::Looped<R::Items, R::Item, F, (), ()>
where
    F: Fn(R::Item) -> M,
    M: Graded<Value = ()> + Repeats<R::Times>,
{
    for_each(items, round)
}
