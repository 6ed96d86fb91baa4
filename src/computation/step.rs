//! What `.perform()` expands to.
//!
//! A step's computation is its last argument: rustc then knows the body's list by the time it tries the bound.

use super::base::Computation;
use super::typing::unreached;
use crate::computation::allowed::Allowed;
use crate::index::abort::Outcome;
use crate::index::effect::List;
use crate::index::list::ListEnv;
use core::marker::PhantomData;

/// Runs a computation as one step of this body, and gives its output. Its effects must be among the body's.
// Errors quote the signature: keep it on one line. Inlined without optimisation, every step would add its temporaries
// to the body's stack frame.
#[cfg_attr(debug_assertions, inline)]
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn perform<M: Computation<Listed: Allowed<D>>, D: List>(env: ListEnv<'_, D>, step: M) -> Outcome<M::Output> {
    step.run_in(M::Listed::evidence(&env))
}

/// Runs a computation as one step of this body, and gives its output. Its effects must be among the body's.
///
/// `S` is the scope of the step.
#[cfg_attr(debug_assertions, inline)]
#[cfg_attr(not(debug_assertions), inline(always))]
#[rustfmt::skip]
pub fn perform_in<M: Computation<Listed: Allowed<D, S>>, D: List, S>(env: ListEnv<'_, D>, _: PhantomData<S>, step: M) -> Outcome<M::Output> {
    step.run_in(M::Listed::evidence(&env))
}

/// A marker for the list of a body.
#[inline(always)]
pub fn list_of<D: List>(_: &ListEnv<'_, D>) -> PhantomData<D> {
    PhantomData
}

/// A step that a body with the list `D` allows.
pub struct Checked<M, D: List, A>(M, fn(ListEnv<'_, D>, M) -> Outcome<A>);

/// Runs a computation as one step of this body, and gives its output. Its effects must be among the body's.
///
/// This is the half of a step inside a macro call that the macro may see.
#[inline(always)]
#[rustfmt::skip]
pub fn checked<M: Computation<Listed: Allowed<D, S>, Output = A>, D: List, S, A>(_: PhantomData<D>, _: PhantomData<S>, step: M) -> Checked<M, D, A> {
    Checked(step, #[inline(always)] |env, step| perform_in(env, PhantomData::<S>, step))
}

/// The other half.
#[cfg_attr(debug_assertions, inline)]
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn perform_checked<M, D: List, A>(env: ListEnv<'_, D>, step: Checked<M, D, A>) -> Outcome<A> {
    (step.1)(env, step.0)
}

/// An [`Outcome`].
pub trait Returned {
    /// Its value.
    type Value;

    /// That value.
    fn value(self) -> Self::Value;
}

impl<A> Returned for Outcome<A> {
    type Value = A;

    #[inline(always)]
    fn value(self) -> A {
        self.unwrap_or_else(|_| unreached())
    }
}

/// The value of a step that did not abort. As an associated type, a `!` is not mistaken for the type that is expected.
#[inline(always)]
pub fn returned<R: Returned>(outcome: R) -> R::Value {
    outcome.value()
}
