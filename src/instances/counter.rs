//! Costs in types (section 9.2 of the paper). The index is a typenum number, and is free at run time.
//!
//! A value leaves a [`Counter`] only through a budget. A loop or a recursion whose length is not in a
//! type has no index, so it does not compile.
//!
//! ```
//! use graded::instances::counter::{Counter, tick};
//! use graded::typenum::{U2, U3};
//! use graded::{do_, pure};
//!
//! let sum: Counter<U2, u8> = do_! {
//!     a <- tick(1);
//!     b <- if a > 0 { tick(2) } else { pure(0) };
//!     pure(a + b)
//! };
//! assert_eq!(sum.within::<U3>(), 3);
//! ```

#[cfg(feature = "alloc")]
use super::vector::Vector;
use crate::monad::{Bind, Either, GradedMonad, Join, Plus, Subeffect, Then};
use core::marker::PhantomData;
use core::ops::Add;
use typenum::{B1, IsLessOrEqual, Max, Maximum, Sum, U0, U1, Unsigned};

/// The monad of [`Counter`].
pub enum Counting {}

/// A value that took at most `N` steps.
#[derive(Clone, Copy)]
#[must_use = "dropping this would hide its cost"]
pub struct Counter<N, A>(A, PhantomData<N>);

super::graded_by!(Counting: Counter);

impl<N: Unsigned, A> Counter<N, A> {
    /// The cost, as a number.
    ///
    /// ```
    /// # use graded::{instances::counter::*, prelude::do_, typenum::*, vector};
    /// assert_eq!(do_! { tick(()); tick(()) }.cost(), 2);
    /// ```
    pub const fn cost(&self) -> usize {
        N::USIZE
    }

    /// The value. It compiles only if the cost is at most `Budget`.
    ///
    /// ```
    /// # use graded::{instances::counter::tick, prelude::do_, typenum::U2};
    /// assert_eq!(do_! { tick(()); tick(7) }.within::<U2>(), 7);
    /// ```
    #[inline(always)]
    pub fn within<Budget>(self) -> A
    where
        N: IsLessOrEqual<Budget, Output: WithinBudget>,
    {
        self.0
    }
}

/// The comparison of a cost with its budget came out true.
#[diagnostic::on_unimplemented(
    message = "this computation costs more than its budget",
    label = "over budget",
    note = "raise the budget or remove steps; `.cost()` gives the cost as a number"
)]
#[doc(hidden)]
pub trait WithinBudget {}

#[diagnostic::do_not_recommend]
impl WithinBudget for B1 {}

/// One step.
///
/// ```
/// # use graded::{instances::counter::*, prelude::do_, typenum::*, vector};
/// assert_eq!(tick('a').within::<U1>(), 'a');
/// ```
#[inline(always)]
pub fn tick<A>(value: A) -> Counter<U1, A> {
    Counter(value, PhantomData)
}

/// Applies `f`, which costs `M`, to each of `N` items, at a cost of `N × M`.
///
/// ```
/// # use graded::{instances::counter::*, prelude::do_, typenum::*, vector};
/// assert_eq!(map(vector![1, 2, 3], |n| do_! { tick(()); tick(n) }).cost(), 6);
/// ```
#[cfg(feature = "alloc")]
pub fn map<N: core::ops::Mul<M>, M, A, B>(
    items: Vector<N, A>,
    mut f: impl FnMut(A) -> Counter<M, B>,
) -> Counter<typenum::Prod<N, M>, Vector<N, B>> {
    Counter(items.map(|item| f(item).0), PhantomData)
}

impl GradedMonad for Counting {
    type Unit = U0;
    type Pure<A> = Counter<U0, A>;

    #[inline(always)]
    fn pure<A>(value: A) -> Counter<U0, A> {
        Counter(value, PhantomData)
    }
}

impl<N: Add<M>, M> Plus<N, M> for Counting {
    type Sum = Sum<N, M>;
}

impl<N: Add<M>, M, A, B, K: Then<A, Next = Counter<M, B>>> Bind<Counter<N, A>, Counter<M, B>, K> for Counting {
    type Output = Counter<Sum<N, M>, B>;

    #[inline(always)]
    fn bind(first: Counter<N, A>, rest: K) -> Self::Output {
        Counter(rest.resume(first.0).0, PhantomData)
    }
}

impl<N: IsLessOrEqual<M, Output: WithinBudget>, M, A> Subeffect<Counter<N, A>, M> for Counting {
    type Output = Counter<M, A>;

    #[inline(always)]
    fn sub(computation: Counter<N, A>) -> Counter<M, A> {
        Counter(computation.0, PhantomData)
    }
}

/// Branches cost their maximum.
impl<N: Max<M>, M, A> Join<Counter<N, A>, Counter<M, A>> for Counting {
    type Output = Counter<Maximum<N, M>, A>;

    #[inline(always)]
    fn join(chosen: Either<Counter<N, A>, Counter<M, A>>) -> Self::Output {
        let (Either::Left(Counter(value, _)) | Either::Right(Counter(value, _))) = chosen;
        Counter(value, PhantomData)
    }
}
