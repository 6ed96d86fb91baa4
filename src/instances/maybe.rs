//! An option whose type may know the answer, from the authors' `effect-monad` library.
//!
//! ```
//! use graded::instances::maybe::{Maybe, Unknown, just, nothing};
//! use graded::{do_, pure};
//!
//! assert_eq!(do_! { a <- just(1); pure(a + 1) }.value(), 2);
//!
//! let halved: Maybe<Unknown, u8> = do_! {
//!     n <- just(3);
//!     if n % 2 == 0 { pure(n / 2) } else { nothing() }
//! };
//! assert_eq!(halved.into_option(), None);
//! ```

use crate::monad::{Bind, Either, GradedMonad, Join, Plus, Subeffect, Then};
use core::marker::PhantomData;

/// The monad of [`Maybe`].
pub enum Maybes {}

/// There is a value.
pub enum Present {}

/// There is none.
pub enum Missing {}

/// Only running tells.
pub enum Unknown {}

/// An optional value, where `P` is [`Present`], [`Missing`] or [`Unknown`].
#[must_use]
pub struct Maybe<P, A>(Option<A>, PhantomData<P>);

super::graded_by!(Maybes: Maybe);

impl<P, A> Maybe<P, A> {
    /// Forgets the index.
    ///
    /// ```
    /// # use graded::instances::maybe::*;
    /// assert_eq!(nothing::<u8>().into_option(), None);
    /// ```
    pub fn into_option(self) -> Option<A> {
        self.0
    }

    /// The value. It compiles only if there is certain to be one.
    ///
    /// ```
    /// # use graded::instances::maybe::*;
    /// assert_eq!(graded::do_! { n <- just(1); just(n + 1) }.value(), 2);
    /// ```
    pub fn value(self) -> A
    where
        P: Certain,
    {
        self.0.expect("the index says that there is a value")
    }
}

/// The index [`Present`].
#[diagnostic::on_unimplemented(
    message = "this `Maybe` is not certain to have a value: its index is `{Self}`",
    note = "use `.into_option()`"
)]
#[doc(hidden)]
pub trait Certain: sealed::Sealed {}

#[diagnostic::do_not_recommend]
impl Certain for Present {}

mod sealed {
    pub trait Sealed {}

    impl Sealed for super::Present {}
}

/// A value.
///
/// ```
/// # use graded::instances::maybe::*;
/// assert_eq!(just(1).value(), 1);
/// ```
pub fn just<A>(value: A) -> Maybe<Present, A> {
    Maybe(Some(value), PhantomData)
}

/// No value.
///
/// ```
/// # use graded::instances::maybe::*;
/// assert_eq!(nothing::<u8>().into_option(), None);
/// ```
pub fn nothing<A>() -> Maybe<Missing, A> {
    Maybe(None, PhantomData)
}

/// A value that may be there.
///
/// ```
/// # use graded::instances::maybe::*;
/// assert_eq!(perhaps("7".parse::<u8>().ok()).into_option(), Some(7));
/// ```
pub fn perhaps<A>(value: Option<A>) -> Maybe<Unknown, A> {
    Maybe(value, PhantomData)
}

impl GradedMonad for Maybes {
    type Unit = Present;
    type Pure<A> = Maybe<Present, A>;

    fn pure<A>(value: A) -> Maybe<Present, A> {
        just(value)
    }
}

impl<Q> Plus<Present, Q> for Maybes {
    type Sum = Q;
}

impl<Q> Plus<Missing, Q> for Maybes {
    type Sum = Missing;
}

impl<Q> Plus<Unknown, Q> for Maybes {
    type Sum = Unknown;
}

impl<P, Q, A, B, K: Then<A, Next = Maybe<Q, B>>> Bind<Maybe<P, A>, Maybe<Q, B>, K> for Maybes
where
    Self: Plus<P, Q>,
{
    type Output = Maybe<<Self as Plus<P, Q>>::Sum, B>;

    fn bind(first: Maybe<P, A>, rest: K) -> Self::Output {
        Maybe(first.0.and_then(|value| rest.resume(value).0), PhantomData)
    }
}

impl<P, A> Subeffect<Maybe<P, A>, Unknown> for Maybes {
    type Output = Maybe<Unknown, A>;

    fn sub(computation: Maybe<P, A>) -> Maybe<Unknown, A> {
        perhaps(computation.0)
    }
}

/// Branches that agree keep their index, and others are [`Unknown`].
macro_rules! joins {
    ($($left:ident, $right:ident => $joined:ident;)*) => {$(
        impl<A> Join<Maybe<$left, A>, Maybe<$right, A>> for Maybes {
            type Output = Maybe<$joined, A>;

            fn join(chosen: Either<Maybe<$left, A>, Maybe<$right, A>>) -> Self::Output {
                let (Either::Left(Maybe(value, _)) | Either::Right(Maybe(value, _))) = chosen;
                Maybe(value, PhantomData)
            }
        }
    )*};
}

joins! {
    Present, Present => Present; Present, Missing => Unknown; Present, Unknown => Unknown;
    Missing, Present => Unknown; Missing, Missing => Missing; Missing, Unknown => Unknown;
    Unknown, Present => Unknown; Unknown, Missing => Unknown; Unknown, Unknown => Unknown;
}
