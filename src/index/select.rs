//! Selects a step's evidence out of its body's: by the list as it was written if that is enough, or else by its set.

use super::diagnostics::Nothing;
use super::effect::{EffectSet, Env, List};
use super::exposure::Scope;
use super::list::ListEnv;
use super::removal::{Retain, Rule};
use super::subset::Project;
use super::written::{Among, AsWritten, Unsort};
use crate::set::{HCons, HNil};
use typenum::{B0, B1};

/// Selects the evidence for the set `E` out of that for the list `D`. `Self` says whether `D` names all of `E`.
pub trait Select<E: EffectSet, D: List + AsWritten, S> {
    /// As [`Project::Missing`].
    type Missing;

    /// The evidence.
    fn select<'s>(env: &'s ListEnv<'_, D>) -> Env<'s, E>
    where
        E: Among<D::Named>,
        S: 's;
}

impl<E: EffectSet, D: AsWritten + Unsort<HNil, D::Named>, Shown> Select<E, D, Scope<Shown, HNil>> for B1 {
    type Missing = Nothing;

    #[inline(always)]
    fn select<'s>(env: &'s ListEnv<'_, D>) -> Env<'s, E>
    where
        E: Among<D::Named>,
        Scope<Shown, HNil>: 's,
    {
        E::pick(D::unsort(Env(D::Set::shorten(env.evidence())), Env::EMPTY))
    }
}

/// A scope that conceals has its own demands, even of an effect that the list names.
impl<E, D: List + AsWritten, Shown, H, T> Select<E, D, Scope<Shown, HCons<H, T>>> for B1
where
    E: Within<D, Scope<Shown, HCons<H, T>>>,
{
    type Missing = E::Missing;

    #[inline(always)]
    fn select<'s>(env: &'s ListEnv<'_, D>) -> Env<'s, E>
    where
        Scope<Shown, HCons<H, T>>: 's,
    {
        E::within(env)
    }
}

impl<E: Within<D, S>, D: List + AsWritten, S> Select<E, D, S> for B0 {
    type Missing = E::Missing;

    #[inline(always)]
    fn select<'s>(env: &'s ListEnv<'_, D>) -> Env<'s, E>
    where
        S: 's,
    {
        E::within(env)
    }
}

/// As [`Select`], by the sorted set.
pub trait Within<D: List, S>: EffectSet {
    /// As [`Project::Missing`].
    type Missing;

    /// The evidence.
    fn within<'s>(env: &'s ListEnv<'_, D>) -> Env<'s, Self>
    where
        S: 's;
}

/// The scope conceals what it can, and the set must allow the rest.
impl<E: Retain<S, Kept: Project<D::Set>>, D: List, S: Rule<Given = HNil>> Within<D, S> for E {
    type Missing = <E::Kept as Project<D::Set>>::Missing;

    #[inline(always)]
    fn within<'s>(env: &'s ListEnv<'_, D>) -> Env<'s, E>
    where
        S: 's,
    {
        E::restore(&Env::EMPTY, Env(E::Kept::project(env.evidence())))
    }
}
