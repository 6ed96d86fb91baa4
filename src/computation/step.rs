//! What `.perform()` expands to.
//!
//! A step's computation is its last argument: rustc then knows the body's list by the time it tries the bound.

use super::base::Computation;
use crate::index::abort::Outcome;
use crate::index::allowed::Allowed;
use crate::index::effect::List;
use crate::index::list::ListEnv;
use core::marker::PhantomData;

/// One `.perform()` in a body with the list `D`. Errors quote the signature: keep it on one line.
///
/// Inlined without optimisation, every step would add its temporaries to the body's stack frame.
#[cfg_attr(debug_assertions, inline)]
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn perform<M: Computation<Listed: Allowed<D>>, D: List>(env: ListEnv<'_, D>, step: M) -> Outcome<M::Output> {
    step.run_in(M::Listed::evidence(&env))
}

/// As [`perform`], in the scope `S`.
#[cfg_attr(debug_assertions, inline)]
#[cfg_attr(not(debug_assertions), inline(always))]
#[rustfmt::skip]
pub fn perform_in<M: Computation<Listed: Allowed<D, S>>, D: List, S>(env: ListEnv<'_, D>, _: PhantomData<S>, step: M) -> Outcome<M::Output> {
    step.run_in(M::Listed::evidence(&env))
}
