//! A reader that consumes each input, from the authors' `effect-monad` library. Its index is the frunk
//! `HList` of what it reads, so inputs need not be `Clone`.
//!
//! ```
//! use graded::frunk::hlist;
//! use graded::instances::read_once::ask;
//! use graded::{do_, pure};
//!
//! let repeat = do_! {
//!     text <- ask::<String>();
//!     times <- ask::<usize>();
//!     pure(text.repeat(times))
//! };
//! assert_eq!(repeat.run(hlist!["ab".to_string(), 2]), "abab");
//! ```

use crate::monad::{AcceptsPure, Bind, Either, Graded, GradedMonad, Join, Plus, Then};
use crate::set::{HCons, HNil, One};

/// The monad of [`ReadOnce`].
pub enum ReadingOnce {}

/// A function from the list `R` to an `A`, made of the parts `P`.
#[must_use = "a reader does nothing until you `.run(..)` it"]
pub struct ReadOnce<R, A, P>(P, fn(P, R) -> A);

impl<R, A, P> ReadOnce<R, A, P> {
    /// Runs it on one input for each read, in order.
    ///
    /// ```
    /// # use graded::{do_, frunk::hlist, instances::read_once::ask, pure};
    /// assert_eq!(do_! { n <- ask::<u8>(); c <- ask::<char>(); pure((c, n)) }.run(hlist![7, 'a']), ('a', 7));
    /// ```
    pub fn run(self, inputs: R) -> A {
        (self.1)(self.0, inputs)
    }
}

/// Reads the next input.
///
/// ```
/// # use graded::{frunk::hlist, instances::read_once::ask};
/// assert_eq!(ask::<u8>().run(hlist![7]), 7);
/// ```
pub fn ask<T>() -> ReadOnce<One<T>, T, ()> {
    ReadOnce((), |(), inputs| inputs.head)
}

/// The list `Self` followed by `Later` can be cut in two again.
#[doc(hidden)]
pub trait Concat<Later>: Sized {
    /// The concatenation.
    type Out;

    /// Cuts it.
    fn cut(whole: Self::Out) -> (Self, Later);
}

impl<Later> Concat<Later> for HNil {
    type Out = Later;

    fn cut(whole: Later) -> (Self, Later) {
        (Self, whole)
    }
}

impl<H, T: Concat<Later>, Later> Concat<Later> for HCons<H, T> {
    type Out = HCons<H, T::Out>;

    fn cut(whole: Self::Out) -> (Self, Later) {
        let (tail, later) = T::cut(whole.tail);
        (Self { head: whole.head, tail }, later)
    }
}

#[diagnostic::do_not_recommend]
impl<R, A, P> Graded for ReadOnce<R, A, P> {
    type Monad = ReadingOnce;
    type Index = R;
    type Value = A;
}

impl AcceptsPure for ReadingOnce {}

impl GradedMonad for ReadingOnce {
    type Unit = HNil;
    type Pure<A> = ReadOnce<HNil, A, A>;

    fn pure<A>(value: A) -> ReadOnce<HNil, A, A> {
        ReadOnce(value, |value, HNil| value)
    }
}

impl<R: Concat<S>, S> Plus<R, S> for ReadingOnce {
    type Sum = R::Out;
}

impl<R: Concat<S>, S, A, B, P, Q, K> Bind<ReadOnce<R, A, P>, ReadOnce<S, B, Q>, K> for ReadingOnce
where
    K: Then<A, Next = ReadOnce<S, B, Q>>,
{
    type Output = ReadOnce<R::Out, B, (ReadOnce<R, A, P>, K)>;

    fn bind(first: ReadOnce<R, A, P>, rest: K) -> Self::Output {
        ReadOnce((first, rest), |(first, rest), inputs| {
            let (earlier, later) = R::cut(inputs);
            rest.resume(first.run(earlier)).run(later)
        })
    }
}

/// Branches take the inputs of both, and the one that runs uses its own.
impl<R: Concat<S>, S, A, P, Q> Join<ReadOnce<R, A, P>, ReadOnce<S, A, Q>> for ReadingOnce {
    type Output = ReadOnce<R::Out, A, Either<ReadOnce<R, A, P>, ReadOnce<S, A, Q>>>;

    fn join(chosen: Either<ReadOnce<R, A, P>, ReadOnce<S, A, Q>>) -> Self::Output {
        ReadOnce(chosen, |chosen, inputs| match (chosen, R::cut(inputs)) {
            (Either::Left(reader), (inputs, _)) => reader.run(inputs),
            (Either::Right(reader), (_, inputs)) => reader.run(inputs),
        })
    }
}
