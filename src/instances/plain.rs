//! Ordinary monads, at the trivial index `()` (section 7 of the paper).
//!
//! `Option`, `Result` and `Vec` are instances as they are. [`Monad`] and [`Wrap`] adopt any other.
//!
//! ```
//! use graded::{do_, pure};
//!
//! let sum = do_! {
//!     a <- "20".parse::<u8>();
//!     b <- "22".parse::<u8>();
//!     pure(a + b)
//! };
//! assert_eq!(sum, Ok(42));
//! ```

use crate::monad::{AcceptsPure, Bind, Graded, GradedMonad, Plus, Subeffect, Then};
#[cfg(feature = "alloc")]
use alloc::{vec, vec::Vec};
use core::marker::PhantomData;

/// An ordinary monad. The implementing type is only a name.
pub trait Monad {
    /// A computation that gives an `A`.
    type Of<A>;

    /// The computation that does nothing and returns `value`.
    fn pure<A>(value: A) -> Self::Of<A>;

    /// Runs `first`, then `rest`, which can be cloned to run more than once.
    fn bind<A, B>(first: Self::Of<A>, rest: impl FnOnce(A) -> Self::Of<B> + Clone) -> Self::Of<B>;
}

/// A computation of the ordinary monad `T`, as a graded one.
#[must_use]
pub struct Wrap<T: Monad, A>(pub T::Of<A>);

/// The monad of [`Wrap`].
pub struct Wrapped<T>(PhantomData<T>);

/// The monad of `Option`.
pub enum Options {}

/// The monad of `Result<_, E>`.
pub struct Results<E>(PhantomData<E>);

/// The monad of `Vec`: every combination, in order.
#[cfg(feature = "alloc")]
pub enum Lists {}

macro_rules! trivially_graded {
    (
        [$($param:ident $(: $bound:ident)?)?] $monad:ty, $of_a:ty, $of_b:ty, $($clone:ident)?;
        |$value:ident| $pure:expr, |$first:ident, $rest:ident| $bind:expr
    ) => {
        #[diagnostic::do_not_recommend]
        impl<A, $($param $(: $bound)?)?> Graded for $of_a {
            type Monad = $monad;
            type Index = ();
            type Value = A;
        }

        impl<$($param $(: $bound)?)?> GradedMonad for $monad {
            type Unit = ();
            type Pure<A> = $of_a;

            #[inline(always)]
            fn pure<A>($value: A) -> $of_a {
                $pure
            }
        }

        impl<$($param $(: $bound)?)?> AcceptsPure for $monad {}

        impl<$($param $(: $bound)?)?> Plus<(), ()> for $monad {
            type Sum = ();
        }

        impl<A, B, K: Then<A, Next = $of_b> $(+ $clone)?, $($param $(: $bound)?)?> Bind<$of_a, $of_b, K> for $monad {
            type Output = $of_b;

            #[inline(always)]
            fn bind($first: $of_a, $rest: K) -> $of_b {
                $bind
            }
        }

        impl<A, $($param $(: $bound)?)?> Subeffect<$of_a, ()> for $monad {
            type Output = $of_a;

            #[inline(always)]
            fn sub(computation: $of_a) -> $of_a {
                computation
            }
        }

        super::join_equal!([A, $($param $(: $bound)?)?] $monad: $of_a;);
    };
}

trivially_graded! {
    [] Options, Option<A>, Option<B>, ;
    |value| Some(value), |first, rest| rest.resume(first?)
}

trivially_graded! {
    [E] Results<E>, Result<A, E>, Result<B, E>, ;
    |value| Ok(value), |first, rest| rest.resume(first?)
}

#[cfg(feature = "alloc")]
trivially_graded! {
    [] Lists, Vec<A>, Vec<B>, Clone;
    |value| vec![value], |first, rest| first.into_iter().flat_map(|item| rest.clone().resume(item)).collect()
}

trivially_graded! {
    [T: Monad] Wrapped<T>, Wrap<T, A>, Wrap<T, B>, Clone;
    |value| Wrap(T::pure(value)), |first, rest| Wrap(T::bind::<A, B>(first.0, move |value| rest.resume(value).0))
}
