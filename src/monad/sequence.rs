//! Sequential composition.

use super::route::{Route, SameMonad, Via};
use super::{Graded, Plus};

/// The rest of a computation, waiting for a value of type `A`. Every `FnOnce(A) -> N` is one.
pub trait Then<A> {
    /// The computation that follows.
    type Next;
    /// Continues with `value`.
    fn resume(self, value: A) -> Self::Next;
}

impl<A, N, K: FnOnce(A) -> N> Then<A> for K {
    type Next = N;

    #[inline(always)]
    fn resume(self, value: A) -> N {
        self(value)
    }
}

/// Runs `M`, then the `N` that `K` makes from its value.
///
/// An instance that resumes more than once asks for `K: Clone` in its impl.
pub trait Bind<M, N, K>: Plus<M::Index, N::Index>
where
    M: Graded<Monad = Self>,
    N: Graded<Monad = Self>,
{
    /// The composed computation.
    type Output: Graded<Monad = Self, Index = Self::Sum, Value = N::Value>;
    /// Composes the two.
    fn bind(first: M, rest: K) -> Self::Output;
}

/// `Self` can be followed by the `N` that `K` makes.
///
/// This is the bound for code that is generic over the monad. It follows from [`Bind`].
pub trait Sequence<N, K>: Graded {
    /// The composed computation.
    type Output: Graded;
    /// Composes the two.
    fn sequence(self, rest: K) -> Self::Output;
}

impl<M: Graded, N: Graded, K> Sequence<N, K> for M
where
    M::Monad: Route<N::Monad, Via: BindVia<M, N, K>>,
{
    type Output = <Via<M, N> as BindVia<M, N, K>>::Output;

    #[inline(always)]
    fn sequence(self, rest: K) -> Self::Output {
        Via::<M, N>::bind(self, rest)
    }
}

/// A bind along the route `Self`.
pub trait BindVia<M, N, K> {
    /// The composed computation.
    type Output: Graded;
    /// Composes the two.
    ///
    /// ```
    /// # use graded::monad::bind;
    /// assert_eq!(bind(Some(2), |n: u8| n.checked_sub(1)), Some(1));
    /// ```
    fn bind(first: M, rest: K) -> Self::Output;
}

impl<T: Bind<M, N, K>, M: Graded<Monad = T>, N: Graded<Monad = T>, K> BindVia<M, N, K> for SameMonad<T> {
    type Output = T::Output;

    #[inline(always)]
    fn bind(first: M, rest: K) -> T::Output {
        T::bind(first, rest)
    }
}

/// Runs `first`, then the computation that `rest` makes from its value, in any graded monad.
///
/// ```
/// # use graded::{instances::maybe::just, monad::bind};
/// assert_eq!(bind(just(1), |n| just(n + 1)).value(), 2);
/// ```
#[inline(always)]
pub fn bind<M: Graded + Sequence<N, K>, N: Graded, K: FnOnce(M::Value) -> N>(first: M, rest: K) -> M::Output {
    first.sequence(rest)
}
