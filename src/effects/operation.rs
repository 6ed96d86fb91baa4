//! The computations that the built-in operations return.

use super::monoid::Monoid;
use super::storage::{Storage, Stored};
use crate::computation::base::Computation;
use crate::index::abort::{Never, Outcome};
use crate::index::effect::Env;
use crate::index::seal::Seal;
use crate::set::One;
use core::marker::PhantomData;

/// The operation `O` on the place of the effect `X`.
#[must_use = "a computation does nothing until you `.perform()` or `.run()` it"]
pub struct Operation<X, O>(O, PhantomData<fn() -> X>);

impl<X, O> Operation<X, O> {
    #[inline(always)]
    pub(crate) fn new(access: O) -> Self {
        Self(access, PhantomData)
    }
}

impl<X, O: Clone> Clone for Operation<X, O> {
    #[inline(always)]
    fn clone(&self) -> Self {
        Self::new(self.0.clone())
    }
}

#[diagnostic::do_not_recommend]
impl<X: Stored, O: Action<X::Value>> Computation for Operation<X, O> {
    type Effects = One<X>;
    type Output = O::Output;
    type Listed = One<X>;
    const SEAL: Seal = Seal;

    #[inline(always)]
    fn run_in(self, env: Env<'_, One<X>>) -> Outcome<O::Output> {
        self.0.access(X::place(env.only()))
    }
}

/// Something done to a place that holds a `T`.
pub trait Action<T> {
    /// Its result.
    type Output;

    /// Does it.
    fn access(self, place: &Storage<'_, T>) -> Outcome<Self::Output>;
}

/// Clones the value.
#[derive(Clone)]
pub struct Fetch;

impl<T: Clone> Action<T> for Fetch {
    type Output = T;

    #[inline(always)]
    fn access(self, place: &Storage<'_, T>) -> Outcome<T> {
        Ok(place.read(T::clone))
    }
}

/// Looks at the value.
#[derive(Clone)]
pub struct Look<F>(pub(crate) F);

impl<T, R, F: FnOnce(&T) -> R> Action<T> for Look<F> {
    type Output = R;

    #[inline(always)]
    fn access(self, place: &Storage<'_, T>) -> Outcome<R> {
        Ok(place.read(self.0))
    }
}

/// Changes the value in place.
#[derive(Clone)]
pub struct Change<F>(pub(crate) F);

impl<T, R, F: FnOnce(&mut T) -> R> Action<T> for Change<F> {
    type Output = R;

    #[inline(always)]
    fn access(self, place: &Storage<'_, T>) -> Outcome<R> {
        Ok(place.update(self.0))
    }
}

/// Replaces the value.
#[derive(Clone)]
pub struct Assign<T>(pub(crate) T);

impl<T> Action<T> for Assign<T> {
    type Output = ();

    #[inline(always)]
    fn access(self, place: &Storage<'_, T>) -> Outcome<()> {
        place.write(self.0);
        Ok(())
    }
}

/// Appends to the value.
#[derive(Clone)]
pub struct Append<T>(pub(crate) T);

impl<T: Monoid> Action<T> for Append<T> {
    type Output = ();

    #[inline(always)]
    fn access(self, place: &Storage<'_, T>) -> Outcome<()> {
        place.update(|total| total.combine(self.0));
        Ok(())
    }
}

/// Aborts with the value.
#[derive(Clone)]
pub struct Throw<T>(pub(crate) T);

impl<T> Action<T> for Throw<T> {
    type Output = Never;

    #[inline(always)]
    fn access(self, place: &Storage<'_, T>) -> Outcome<Never> {
        Err(place.throw(self.0))
    }
}

/// Gives the value, or aborts with the error.
#[derive(Clone)]
pub struct Unwrap<A, T>(pub(crate) Result<A, T>);

impl<A, T> Action<T> for Unwrap<A, T> {
    type Output = A;

    #[inline(always)]
    fn access(self, place: &Storage<'_, T>) -> Outcome<A> {
        self.0.map_err(|error| place.throw(error))
    }
}
