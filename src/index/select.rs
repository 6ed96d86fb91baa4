//! Selects a step's evidence out of its body's: by the list as it was written if that is enough, or else by its set.

use super::diagnostics::{Nothing, expects_known_effects};
use super::effect::{EffectSet, Env, List};
use super::exposure::Scope;
use super::list::ListEnv;
use super::removal::Retain;
use super::subset::{FirstMissing, Project, Walk};
use super::written::{Among, AsWritten, Unsort};
use crate::set::union::Heads;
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

expects_known_effects! {
    /// As [`Select`], by the sorted set.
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
