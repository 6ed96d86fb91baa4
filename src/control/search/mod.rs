//! Choice and failure: a graded monad whose continuations run once for each answer.
//!
//! It has the same indices as `Eff`, and any `Eff` computation can be one of its steps in
//! [`do_!`](crate::do_). Branches run depth first, in order.
//!
//! - **Effects** run once for each branch that reaches them. Nothing is replayed.
//! - **State** that is handled outside the search is shared: a branch sees what earlier ones wrote.
//!   For state that backtracks, pass a value along instead.
//! - **Values** that later steps capture are cloned for each branch, and dropped when it ends. Capture
//!   a reference or an `Rc` to share one.
//! - **An abort** ends the whole search, unless a step catches it itself.
//!
//! ```
//! use graded::control::search::{Search, choose, guard};
//! use graded::prelude::*;
//!
//! label!(Tried: u32);
//!
//! let pairs = do_! {
//!     a <- choose(1..=3);
//!     b <- choose(a..=3);
//!     tell(Tried, 1);
//!     guard(a + b == 4);
//!     pure((a, b))
//! };
//! assert_eq!(pairs.all().listen(Tried).run(), (vec![(1, 3), (2, 2)], 6));
//! ```

pub(crate) mod deferred;
mod instance;
mod sink;

pub use instance::{Searching, choose, fail, guard};

use crate::computation::base::Eff;
use crate::computation::body::block;
use crate::index::abort::Abort;
use crate::index::effect::EffectSet;
use instance::Explore;

/// A search with index `E` and answers of type `A`, written `impl Search<E, A>`.
pub trait Search<E: EffectSet, A>: Explore<Index = E, Value = A> {
    /// Combines every answer into an accumulator, without storing any.
    ///
    /// ```
    /// # use graded::{control::search::*, prelude::*};
    /// assert_eq!(Search::fold(choose(1..4), 0, |sum, n| sum + n).run(), 6);
    /// ```
    #[inline(always)]
    fn fold<B>(self, initial: B, mut f: impl FnMut(B, A) -> B) -> impl Eff<E, B> {
        block(move |env| {
            let mut accumulator = Some(initial);
            self.explore(env, &mut |answer| {
                accumulator = accumulator.take().map(|so_far| f(so_far, answer));
                Ok(())
            })?;
            Ok(accumulator.expect("each answer puts the accumulator back"))
        })
    }

    /// Every answer, in order.
    ///
    /// ```
    /// # use graded::{control::search::*, prelude::*};
    /// assert_eq!(choose("ab".chars()).all().run(), ['a', 'b']);
    /// ```
    #[cfg(feature = "alloc")]
    fn all(self) -> impl Eff<E, alloc::vec::Vec<A>> {
        self.fold(alloc::vec::Vec::new(), |mut answers, answer| {
            answers.push(answer);
            answers
        })
    }

    /// The first answer. No later branch runs, so the choices may be endless.
    ///
    /// ```
    /// # use graded::{control::search::*, prelude::*};
    /// assert_eq!(do_! { n <- choose(1..); guard(n * n > 50); pure(n) }.first().run(), Some(8));
    /// ```
    fn first(self) -> impl Eff<E, Option<A>> {
        block(move |env| {
            let (mut found, anchor) = (None, 0_u8);
            let stop = Abort::to(&anchor);
            let outcome = self.explore(env, &mut |answer| {
                found = Some(answer);
                Err(stop)
            });
            match outcome {
                Err(abort) if abort != stop => Err(abort),
                _ => Ok(found),
            }
        })
    }
}

impl<S: Explore<Index = E>, E: EffectSet> Search<E, S::Value> for S {}
