//! Ordinary monads that keep their continuation for later, such as IO, State and parsers (section 7 of the paper).
//!
//! ```
//! use graded::instances::lazy::{Lazy, LazyMonad};
//! use graded::{do_, pure};
//!
//! enum Io {}
//!
//! impl<'a> LazyMonad<'a> for Io {
//!     type Of<A> = Box<dyn FnOnce() -> A + 'a>;
//!
//!     fn pure<A: 'a>(value: A) -> Self::Of<A> {
//!         Box::new(|| value)
//!     }
//!
//!     fn bind<A: 'a, B: 'a>(first: Self::Of<A>, rest: impl FnOnce(A) -> Self::Of<B> + 'a) -> Self::Of<B> {
//!         Box::new(|| rest(first())())
//!     }
//! }
//!
//! let text = String::from("borrowed");
//! let length = Lazy::<Io, _>::new(Box::new(|| text.len()));
//! assert_eq!(do_! { n <- length; pure(n * 2) }.into_inner()(), 16);
//! ```

use crate::monad::{AcceptsPure, Bind, Either, Graded, GradedMonad, Plus, Subeffect, Then};
use core::marker::PhantomData;

/// As [`plain::Monad`](super::plain::Monad), for computations that hold closures which live for `'a`.
///
/// Values and continuations can be cloned, so that a computation can run more than once. An impl may leave those bounds out.
pub trait LazyMonad<'a>: 'a {
    /// A computation that gives an `A`.
    type Of<A>;

    /// The computation that does nothing and returns `value`.
    fn pure<A: Clone + 'a>(value: A) -> Self::Of<A>;

    /// The computation that runs `first`, and then `rest`.
    fn bind<A: 'a, B: 'a>(first: Self::Of<A>, rest: impl FnOnce(A) -> Self::Of<B> + Clone + 'a) -> Self::Of<B>;

    /// Without one use of `Of` that lacks the bound, rustc would demand `A: 'a` on it.
    #[doc(hidden)]
    fn unbounded<A>(_: Self::Of<A>) {}
}

/// A computation of the lazy monad `T`, as a graded one.
// `GradedMonad::pure` cannot ask for `A: Clone + 'a`, so its value waits on the left.
#[must_use]
pub struct Lazy<'a, T: LazyMonad<'a>, A>(Either<A, T::Of<A>>);

/// The monad of [`Lazy`].
pub struct Deferring<'a, T>(PhantomData<(&'a (), T)>);

impl<'a, T: LazyMonad<'a>, A: Clone + 'a> Lazy<'a, T, A> {
    /// Wraps a computation.
    pub fn new(computation: T::Of<A>) -> Self {
        Self(Either::Right(computation))
    }

    /// Unwraps it.
    pub fn into_inner(self) -> T::Of<A> {
        match self.0 {
            Either::Left(value) => T::pure(value),
            Either::Right(computation) => computation,
        }
    }
}

impl<'a, T: LazyMonad<'a, Of<A>: Clone>, A: Clone> Clone for Lazy<'a, T, A> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

#[diagnostic::do_not_recommend]
impl<'a, T: LazyMonad<'a>, A> Graded for Lazy<'a, T, A> {
    type Monad = Deferring<'a, T>;
    type Index = ();
    type Value = A;
}

impl<'a, T: LazyMonad<'a>> GradedMonad for Deferring<'a, T> {
    type Unit = ();
    type Pure<A> = Lazy<'a, T, A>;

    fn pure<A>(value: A) -> Lazy<'a, T, A> {
        Lazy(Either::Left(value))
    }
}

impl<'a, T: LazyMonad<'a>> AcceptsPure for Deferring<'a, T> {}

impl<'a, T: LazyMonad<'a>> Plus<(), ()> for Deferring<'a, T> {
    type Sum = ();
}

impl<'a, T: LazyMonad<'a>, A: Clone + 'a, B: Clone + 'a, K> Bind<Lazy<'a, T, A>, Lazy<'a, T, B>, K> for Deferring<'a, T>
where
    K: Then<A, Next = Lazy<'a, T, B>> + Clone + 'a,
{
    type Output = Lazy<'a, T, B>;

    fn bind(first: Lazy<'a, T, A>, rest: K) -> Lazy<'a, T, B> {
        Lazy::new(T::bind::<A, B>(first.into_inner(), move |value| rest.resume(value).into_inner()))
    }
}

impl<'a, T: LazyMonad<'a>, A> Subeffect<Lazy<'a, T, A>, ()> for Deferring<'a, T> {
    type Output = Lazy<'a, T, A>;

    fn sub(computation: Lazy<'a, T, A>) -> Lazy<'a, T, A> {
        computation
    }
}

super::join_equal!(['a, T: LazyMonad<'a>, A] Deferring<'a, T>: Lazy<'a, T, A>;);
