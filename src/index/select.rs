//! Selects a step's evidence out of its body's, in the scope that the step is in.

use super::diagnostics::{Nothing, expects_known_effects};
use super::effect::{EffectSet, Env, List};
use super::exposure::Scope;
use super::list::ListEnv;
use super::removal::Retain;
use super::subset::{FirstMissing, Project, Walk};
use crate::set::union::Heads;
use crate::set::{HCons, HNil};

expects_known_effects! {
    /// As [`Project`], out of the evidence for the list `D`, and in the scope `S`.
    pub trait Within<D: List, S>: EffectSet {
        /// As [`Project::Missing`].
        type Missing;

        /// The evidence.
        fn within<'s>(env: &'s ListEnv<'_, D>) -> Env<'s, Self>
        where
            S: 's;
    }
}

impl<D: List, S> Within<D, S> for HNil {
    type Missing = Nothing;

    #[inline(always)]
    fn within<'s>(_: &'s ListEnv<'_, D>) -> Env<'s, Self>
    where
        S: 's,
    {
        Env::EMPTY
    }
}

/// The scope matters only for an effect that the set lacks.
impl<H, T, D: List, Shown> Within<D, Scope<Shown, HNil>> for HCons<H, T>
where
    Self: EffectSet + Heads<D::Set, Order: Walk<Self, D::Set, D::Set, Scope<Shown, HNil>>>,
{
    type Missing = FirstMissing<Self, D::Set, D::Set, Scope<Shown, HNil>>;

    #[inline(always)]
    fn within<'s>(env: &'s ListEnv<'_, D>) -> Env<'s, Self>
    where
        Scope<Shown, HNil>: 's,
    {
        Env(<Self as Heads<D::Set>>::Order::walk(env.evidence(), env.evidence()))
    }
}

/// A scope that conceals has its own demands of every effect, and the set must allow the rest.
impl<H, T, D: List, Shown, First, Rest> Within<D, Scope<Shown, HCons<First, Rest>>> for HCons<H, T>
where
    Self: Retain<Scope<Shown, HCons<First, Rest>>, Kept: Project<D::Set>>,
{
    type Missing = <<Self as Retain<Scope<Shown, HCons<First, Rest>>>>::Kept as Project<D::Set>>::Missing;

    #[inline(always)]
    fn within<'s>(env: &'s ListEnv<'_, D>) -> Env<'s, Self>
    where
        Scope<Shown, HCons<First, Rest>>: 's,
    {
        Self::restore(
            &Env::EMPTY,
            Env(<Self as Retain<Scope<Shown, HCons<First, Rest>>>>::Kept::project(env.evidence())),
        )
    }
}
