//! Whether a body's list allows a step, in a form that rustc proves once for a crate.
//!
//! Rustc keeps the proof of a bound that has no associated type, no opaque type and no unknown in it.

use super::diagnostics::Declared;
use super::effect::{EffectSet, Env, List};
use super::exposure::Outermost;
use super::list::ListEnv;
use super::removal::{Retain, Rule};
use super::subset::Project;
use crate::set::HNil;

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

impl<D: List, E: Retain<S, Kept: Project<D::Set, Missing: Declared>>, S: Rule<Given = HNil>> Allows<E, S> for D {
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
