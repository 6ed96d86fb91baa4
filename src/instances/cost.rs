//! Cost as a [grade](super::grade): the counter of section 9.2 of the paper, for steps that have effects.
//!
//! ```
//! use graded::instances::cost::{Cost, tick};
//! use graded::prelude::*;
//! use graded::typenum::U2;
//!
//! label!(Log: String);
//!
//! let work = do_! {
//!     n <- tick(1);
//!     tell(Log, "half way".into());
//!     if n > 0 { tick(n + 1) } else { pure(0) }
//! };
//! assert_eq!(work.release::<U2>(Cost(())).listen(Log).run(), (2, "half way".into()));
//! ```

use super::grade::steps::Gradable;
use super::grade::{AtMost, Grade, Joined, Repeated, Sequenced, Skippable, WithGrade};
use super::over_budget::{BudgetAllows, Number};
use crate::computation::pure::{Pure, pure};
use core::ops::{Add, Mul};
use typenum::{IsLessOrEqual, Max, Maximum, Prod, Sum, U0, U1, UInt};

/// The grade whose indices are typenum numbers. Steps add up, branches cost their maximum, and `N` rounds of `M` cost `N × M`.
///
/// With a `Key` that only you can make, no other code can charge a cost or drop one.
#[derive(Clone, Copy, Debug, Default)]
pub struct Cost<Key = ()>(pub Key);

/// One step.
///
/// ```
/// # use graded::{instances::cost::{Cost, tick}, prelude::*, typenum::U2};
/// assert_eq!(do_! { n <- tick(1); tick(n + 1) }.release::<U2>(Cost(())).run(), 2);
/// ```
#[inline(always)]
pub fn tick<A>(value: A) -> WithGrade<Cost, U1, Pure<A>> {
    WithGrade::new(Cost(()), pure(value))
}

impl<N, M: Gradable> WithGrade<Cost, N, M> {
    /// Short for `.release::<Budget>(Cost(()))`.
    ///
    /// ```
    /// # use graded::{instances::cost::tick, prelude::*, typenum::U2};
    /// assert_eq!(do_! { tick(()); tick(7) }.within::<U2>().run(), 7);
    /// ```
    #[inline(always)]
    pub fn within<Budget>(self) -> M
    where
        Cost: AtMost<N, Budget>,
    {
        self.release::<Budget>(Cost(()))
    }
}

impl<Key> Grade for Cost<Key> {
    type Unit = U0;
}

impl<Key, N: Add<M>, M> Sequenced<N, M> for Cost<Key> {
    type Out = Sum<N, M>;
}

impl<Key, N: Max<M>, M> Joined<N, M> for Cost<Key> {
    type Out = Maximum<N, M>;
}

impl<Key, N: IsLessOrEqual<M, Output: BudgetAllows<N, M>>, M: Number> AtMost<N, M> for Cost<Key> {}

impl<Key> Skippable for Cost<Key> {}

#[diagnostic::do_not_recommend]
impl<Key, Times> Repeated<U0, Times> for Cost<Key> {
    type Out = U0;
}

#[diagnostic::do_not_recommend]
impl<Key, U, B, Times: Number + Mul<UInt<U, B>>> Repeated<UInt<U, B>, Times> for Cost<Key> {
    type Out = Prod<Times, UInt<U, B>>;
}
