//! Cost as a [grade](super::grade): the counter of section 9.2 of the paper, for steps that have effects.
//!
//! ```
//! use graded::instances::cost::tick;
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
//! assert_eq!(work.within::<U2>().listen(Log).run(), (2, "half way".into()));
//! ```

use super::grade::{AtMost, Grade, Joined, Sequenced, Skippable, WithGrade};
use crate::computation::base::Computation;
use crate::computation::pure::{Pure, pure};
use budget::Verdict;
use core::ops::Add;
use typenum::{IsLessOrEqual, Max, Maximum, Sum, U0, U1};

/// The grade whose indices are typenum numbers. Steps add up, and branches cost their maximum.
///
/// With a `Key` that only you can make, no other code can charge a cost or drop one.
#[derive(Clone, Copy, Debug, Default)]
pub struct Cost<Key = ()>(pub Key);

/// One step.
#[inline(always)]
pub fn tick<A>(value: A) -> WithGrade<Cost, U1, Pure<A>> {
    WithGrade::new(Cost(()), pure(value))
}

impl<N, M: Computation> WithGrade<Cost, N, M> {
    /// The computation. It compiles only if the cost is at most `Budget`.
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

impl<Key, N: IsLessOrEqual<M, Output: Verdict<N, M>>, M> AtMost<N, M> for Cost<Key> {}

impl<Key> Skippable for Cost<Key> {}

/// The error for a cost that is over its budget.
mod budget {
    use typenum::{B0, B1, UInt, UTerm};

    /// `Self` says whether `N` is within `Budget`.
    pub trait Verdict<N, Budget> {}

    #[diagnostic::do_not_recommend]
    impl<N, Budget> Verdict<N, Budget> for B1 {}

    impl<N: Decimal<Out = Number<COST>>, Budget: Decimal<Out = Number<BUDGET>>, const COST: u32, const BUDGET: u32>
        Verdict<N, Budget> for B0
    where
        (): Affords<COST, BUDGET>,
    {
    }

    /// Has no impls.
    #[diagnostic::on_unimplemented(
        message = "this computation costs {COST}, and its budget is {BUDGET}",
        label = "over budget",
        note = "raise the budget or remove steps; a number above 128 is shown as 128"
    )]
    pub trait Affords<const COST: u32, const BUDGET: u32> {}

    pub struct Number<const N: u32>;

    /// A typenum number as a constant, which rustc prints in decimal. Stable Rust needs a table for that, and rustc
    /// compares each pair of its rows in every clean build.
    pub trait Decimal {
        type Out;
    }

    impl Decimal for UTerm {
        type Out = Number<0>;
    }

    macro_rules! table {
        ($number:ty, $value:expr; $($bit:tt)*) => {
            impl Decimal for $number {
                type Out = Number<{ $value }>;
            }
            table!(@longer $number, $value; $($bit)*);
        };
        (@longer $number:ty, $value:expr;) => {};
        (@longer $number:ty, $value:expr; $_one:tt $($bit:tt)*) => {
            table!(UInt<$number, B0>, $value * 2; $($bit)*);
            table!(UInt<$number, B1>, $value * 2 + 1; $($bit)*);
        };
    }

    table!(UInt<UTerm, B1>, 1; _ _ _ _ _ _);

    type Bits<U, A, B, C, D> = UInt<UInt<UInt<UInt<U, A>, B>, C>, D>;

    impl<U, A, B, C, D, E, F, G, H> Decimal for Bits<Bits<U, A, B, C, D>, E, F, G, H> {
        type Out = Number<128>;
    }
}
