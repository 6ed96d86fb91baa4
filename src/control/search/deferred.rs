//! Recursive searches.

use super::instance::{Branching, Explore, Searching, Tree};
use super::sink::{Erased, Sink};
use crate::computation::base::Computation;
use crate::computation::lift::Lift;
use crate::computation::monad::Effectful;
use crate::index::abort::Outcome;
use crate::index::diagnostics::Declared;
use crate::index::effect::{EffectSet, Env};
use crate::index::subset::Project;
use crate::monad::Graded;

/// A [`do_!`](crate::do_) block as the body of a function that returns `impl Search<E, A>`.
///
/// The function may be recursive, with no allocation, and the block may have fewer effects than `E`.
///
/// ```
/// use graded::control::search::{Search, choose};
/// use graded::{prelude::*, search};
///
/// fn bits(count: u32) -> impl Search<Effects![], u32> {
///     search! {
///         if count == 0 {
///             pure(0)
///         } else {
///             high <- bits(count - 1);
///             low <- choose([0, 1]);
///             pure(high * 10 + low)
///         }
///     }
/// }
///
/// assert_eq!(bits(2).all().run(), [0, 1, 10, 11]);
/// ```
#[macro_export]
macro_rules! search {
    ($($block:tt)*) => {
        $crate::__private::deferred(move |rest| rest.explore($crate::do_! { $($block)* }))
    };
}

/// A search that is built when it is explored. Its type does not mention that search, so it can recur.
#[derive(Clone)]
pub struct Delayed<F>(F);

/// The evidence and the continuation that a deferred search runs with.
pub struct Rest<'a, E: EffectSet, A> {
    env: Env<'a, E>,
    sink: Erased<'a, A>,
}

impl<E: EffectSet, A> Rest<'_, E, A> {
    /// Runs `search` here.
    #[inline(always)]
    pub fn explore<S>(mut self, search: S) -> Outcome<()>
    where
        S: Graded<Value = A, Index: Project<E, Missing: Declared>, Monad: Searches<S>>,
    {
        S::Monad::convert(search).explore(self.env.narrow(), &mut self.sink)
    }
}

/// A computation `S` of the monad `Self` is a search, or has one answer.
pub trait Searches<S: Graded<Index: EffectSet>> {
    /// The search.
    type Search: Explore<Index = S::Index, Value = S::Value>;

    /// Converts it.
    fn convert(computation: S) -> Self::Search;
}

impl<S: Explore> Searches<S> for Searching {
    type Search = S;

    #[inline(always)]
    fn convert(search: S) -> S {
        search
    }
}

impl<M: Computation> Searches<M> for Effectful {
    type Search = <Searching as Lift<M>>::Lifted;

    #[inline(always)]
    fn convert(computation: M) -> Self::Search {
        Searching::lift(computation)
    }
}

/// Makes a search of a closure.
#[inline(always)]
pub fn deferred<E: EffectSet, A, F: FnOnce(Rest<'_, E, A>) -> Outcome<()>>(body: F) -> Tree<E, A, Delayed<F>> {
    Tree::new(Delayed(body))
}

impl<E: EffectSet, A, F: FnOnce(Rest<'_, E, A>) -> Outcome<()>> Branching<E, A> for Delayed<F> {
    #[inline(always)]
    fn explore(self, env: Env<'_, E>, sink: &mut impl Sink<A>) -> Outcome<()> {
        (self.0)(Rest { env: env.shorten(), sink: sink.erase() })
    }
}
