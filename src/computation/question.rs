//! The `?` operator, for a body that must leave by `break`. The standard library's own traits are not stable.

use core::convert::Infallible;
use core::ops::ControlFlow::{self, Break, Continue};
use core::task::Poll;

/// What `?` applies to.
#[diagnostic::on_unimplemented(
    message = "the `?` operator cannot be applied to `{Self}`",
    label = "expected a `Result` or an `Option`",
    note = "if this is a computation, write `.perform()?`"
)]
pub trait Try {
    /// The value of the expression.
    type Value;
    /// What returns early.
    type Residual;

    /// Splits it.
    fn branch(self) -> ControlFlow<Self::Residual, Self::Value>;
}

/// A body that returns `Self` can return early with `R`.
#[diagnostic::on_unimplemented(
    message = "this `?` cannot return from a body that gives `{Self}`",
    label = "this would return `{R}`",
    note = "to raise the error, mark an effect with `?`, as in `#[effectful(Raise<Failure>?)]`; a block needs its own mark, as in `eff!(Raise<Failure>?, {{ .. }})`",
    note = "to return it, give the body an `Option`, or a `Result` whose error has a `From` for this one"
)]
pub trait FromResidual<R> {
    /// Converts it.
    #[track_caller]
    fn from_residual(residual: R) -> Self;
}

macro_rules! tries {
    ($([$($generics:tt)*] $ty:ty => $value:ty, $residual:ty { $($arms:tt)* })*) => {$(
        #[diagnostic::do_not_recommend]
        impl<$($generics)*> Try for $ty {
            type Value = $value;
            type Residual = $residual;

            #[inline(always)]
            fn branch(self) -> ControlFlow<$residual, $value> {
                match self { $($arms)* }
            }
        }
    )*};
}

tries! {
    [T] Option<T> => T, Option<Infallible> {
        Some(value) => Continue(value),
        None => Break(None),
    }
    [T, E] Result<T, E> => T, Result<Infallible, E> {
        Ok(value) => Continue(value),
        Err(error) => Break(Err(error)),
    }
    [B, C] ControlFlow<B, C> => C, ControlFlow<B, Infallible> {
        Continue(value) => Continue(value),
        Break(reason) => Break(Break(reason)),
    }
    [T, E] Poll<Result<T, E>> => Poll<T>, Result<Infallible, E> {
        Poll::Ready(result) => result.map(Poll::Ready).branch(),
        Poll::Pending => Continue(Poll::Pending),
    }
    [T, E] Poll<Option<Result<T, E>>> => Poll<Option<T>>, Result<Infallible, E> {
        Poll::Ready(item) => item.transpose().map(Poll::Ready).branch(),
        Poll::Pending => Continue(Poll::Pending),
    }
}

macro_rules! returns {
    ($([$($generics:tt)*] $pattern:pat_param = $residual:ty => $value:expr, $ty:ty;)*) => {$(
        #[diagnostic::do_not_recommend]
        impl<$($generics)*> FromResidual<$residual> for $ty {
            #[inline(always)]
            fn from_residual($pattern: $residual) -> Self {
                $value
            }
        }
    )*};
}

returns! {
    [T] _ = Option<Infallible> => None, Option<T>;
    [T, E, F: From<E>] Err(error) = Result<Infallible, E> => Err(F::from(error)), Result<T, F>;
    [B, C] Break(reason) = ControlFlow<B, Infallible> => Break(reason), ControlFlow<B, C>;
    [T, E, F: From<E>] Err(error) = Result<Infallible, E> => Poll::Ready(Err(F::from(error))), Poll<Result<T, F>>;
    [T, E, F: From<E>] Err(error) = Result<Infallible, E> => Poll::Ready(Some(Err(F::from(error)))), Poll<Option<Result<T, F>>>;
}

/// The first half of `?`.
#[inline(always)]
pub fn branch<T: Try>(operand: T) -> ControlFlow<T::Residual, T::Value> {
    operand.branch()
}

/// The second half.
#[inline(always)]
#[track_caller]
pub fn from_residual<A: FromResidual<R>, R>(residual: R) -> A {
    A::from_residual(residual)
}
