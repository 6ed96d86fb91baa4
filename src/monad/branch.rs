//! Alternatives whose indices differ.

use super::route::{Route, SameMonad, Via};
use super::{Graded, GradedMonad};

/// One of two things.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Either<L, R> {
    /// The first.
    Left(L),
    /// The second.
    Right(R),
}

impl<L, R> Either<L, R> {
    /// Applies the function for whichever side this is.
    ///
    /// ```
    /// # use graded::monad::Either;
    /// assert!(matches!(Either::<u8, char>::Left(1).map(|n| n + 1, u32::from), Either::Left(2)));
    /// ```
    #[inline(always)]
    pub fn map<A, B>(self, left: impl FnOnce(L) -> A, right: impl FnOnce(R) -> B) -> Either<A, B> {
        match self {
            Self::Left(value) => Either::Left(left(value)),
            Self::Right(value) => Either::Right(right(value)),
        }
    }
}

/// Gives two alternatives one index: a union of sets, a maximum of costs.
#[diagnostic::on_unimplemented(message = "the branches `{L}` and `{R}` have no common index")]
pub trait Join<L, R>: GradedMonad
where
    L: Graded<Monad = Self>,
    R: Graded<Monad = Self, Value = L::Value>,
{
    /// The chosen alternative at the common index.
    type Output: Graded<Monad = Self, Value = L::Value>;
    /// Moves the chosen alternative to the common index.
    fn join(chosen: Either<L, R>) -> Self::Output;
}

/// `Self` and `R` can be alternatives.
///
/// This is the bound for code that is generic over the monad. It follows from [`Join`].
pub trait Branch<R>: Graded {
    /// The chosen alternative at the common index.
    type Output: Graded;
    /// Moves the chosen alternative to the common index.
    fn branch(chosen: Either<Self, R>) -> Self::Output;
}

impl<L: Graded, R: Graded> Branch<R> for L
where
    L::Monad: Route<R::Monad, Via: JoinVia<L, R>>,
{
    type Output = <Via<L, R> as JoinVia<L, R>>::Output;

    #[inline(always)]
    fn branch(chosen: Either<L, R>) -> Self::Output {
        Via::<L, R>::join(chosen)
    }
}

/// A join along the route `Self`.
pub trait JoinVia<L, R> {
    /// The chosen alternative at the common index.
    type Output: Graded;
    /// Moves the chosen alternative to the common index.
    fn join(chosen: Either<L, R>) -> Self::Output;
}

impl<T: Join<L, R>, L: Graded<Monad = T>, R: Graded<Monad = T, Value = L::Value>> JoinVia<L, R> for SameMonad<T> {
    type Output = T::Output;

    #[inline(always)]
    fn join(chosen: Either<L, R>) -> T::Output {
        T::join(chosen)
    }
}

/// The chosen alternative, at an index that covers both, in any graded monad.
///
/// ```
/// # use graded::{monad::{Either, branch}, prelude::*};
/// label!(Count: u8);
/// let chosen = branch(if 1 > 2 { Either::Left(get(Count)) } else { Either::Right(pure(0)) });
/// assert_effects!(chosen, [Get<Count>]);
/// ```
#[inline(always)]
pub fn branch<L: Branch<R>, R: Graded<Value = L::Value>>(chosen: Either<L, R>) -> L::Output {
    L::branch(chosen)
}
