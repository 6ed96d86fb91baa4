//! The check at each `.perform()`, shaped so that rustc makes it once for a crate.
//!
//! Rustc keeps the proof of a bound that has no associated type, no opaque type and no unknown in it. So
//! a step's computation is its last argument: rustc then knows the body's list by the time it tries the bound.

use super::computation::Computation;
use super::evidence::{EffectSet, Env, Outcome};
use super::list::{List, ListEnv};
use super::scope::Outermost;
use super::sieve::{Rule, Sieve};
use super::subset::Project;
use super::verdict::Declared;
use crate::set::HNil;
use core::marker::PhantomData;

/// A body with the list `Self` may perform the set `E`, in the scope `S`.
///
/// With the list as `Self`, the proof waits until an inferred index is known.
pub trait Allows<E: EffectSet, S>: List {
    /// The evidence for `E`.
    fn select<'s, 'h: 's>(all: &<Self::Set as EffectSet>::Evidence<'h>) -> Env<'s, E>
    where
        S: 's,
        Self::Set: 'h;
}

impl<D: List, E: Sieve<S, Kept: Project<D::Set, Missing: Declared>>, S: Rule<Given = HNil>> Allows<E, S> for D {
    #[inline(always)]
    fn select<'s, 'h: 's>(all: &<D::Set as EffectSet>::Evidence<'h>) -> Env<'s, E>
    where
        S: 's,
        D::Set: 'h,
    {
        E::restore(&Env::EMPTY, Env(E::Kept::project(all)))
    }
}

/// As [`Allows`], for the list `Self`. A proof that is kept spares sorting it.
pub trait Allowed<D: List, S = Outermost> {
    /// The evidence for `Self`.
    fn evidence<'s>(env: &'s ListEnv<'_, D>) -> Env<'s, Self::Set>
    where
        Self: List,
        S: 's;
}

impl<L: List, D: Allows<L::Set, S>, S> Allowed<D, S> for L {
    #[inline(always)]
    fn evidence<'s>(env: &'s ListEnv<'_, D>) -> Env<'s, L::Set>
    where
        S: 's,
    {
        D::select(env.evidence())
    }
}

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
