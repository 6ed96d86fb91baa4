//! A name such as `S3` in a function's list, which may be a group or a parameter of the impl around it.
//!
//! The macro cannot tell, and takes it for a variable, which is right for callers either way. Rustc can tell: if the
//! set has a known shape, each step's effects in that set are handed to the variable.

use super::open::{Conversion, Convert, Shaped};
use super::variable::{Position, Variable};
use crate::computation::frame::{Handler, adapters};
use crate::computation::install::{Install, Installed};
#[cfg(feature = "async")]
use crate::computation::link::Linker;
use crate::computation::probe::{Probe, Unmatched};
use crate::index::abort::Outcome;
use crate::index::effect::{EffectSet, Env};
#[cfg(feature = "async")]
use crate::set::member::key_id;
use crate::set::{HCons, One};
use core::marker::PhantomData;

adapters! {
    /// The frame that serves the group `G` from the variable at position `N`, which stands for it.
    AsGroup<N, G>;
}

impl<N: Position, G: EffectSet> Handler for AsGroup<N, G> {
    type Handles = G;
    type Needs = One<Variable<N, G>>;

    #[inline(always)]
    fn serve<R>(&self, variable: Env<'_, Self::Needs>, body: impl FnOnce(Env<'_, G>) -> Outcome<R>) -> Outcome<R> {
        body(variable.only())
    }

    #[cfg(feature = "async")]
    fn link<'h, K: Linker<'h>>(&'h self, _: K::Chain, linker: &mut K) {
        linker.divert(key_id::<Variable<N, G>>(), G::has_key);
    }
}

impl<N, G, M: Install<Self>> Convert<M> for AsGroup<N, G> {
    type Output = Installed<M, Self>;

    #[inline(always)]
    fn convert(computation: M) -> Self::Output {
        computation.install(Self::default())
    }
}

/// The probe for the set `G` at position `N`.
#[inline(always)]
pub fn guessed<N, G>() -> Probe<AsGroup<N, G>> {
    Probe::NEW
}

impl<N, H, T> Probe<AsGroup<N, HCons<H, T>>> {
    /// It is a group.
    #[inline(always)]
    pub fn conversion(&self) -> PhantomData<AsGroup<N, HCons<H, T>>> {
        PhantomData
    }

    /// It gets no row in the table of variables, where a step with the same effects would match it.
    #[inline(always)]
    pub fn row<Tail>(&self, tail: PhantomData<Tail>) -> PhantomData<Tail> {
        tail
    }
}

impl<N, G> Unmatched<AsGroup<N, G>> {
    /// It is a variable, or empty.
    #[inline(always)]
    pub fn conversion(&self) -> PhantomData<Shaped> {
        PhantomData
    }

    /// Its row, for the conversion `N`.
    #[inline(always)]
    pub fn row<Tail>(&self, _: PhantomData<Tail>) -> PhantomData<Conversion<G, N, Tail>> {
        PhantomData
    }
}

/// `computation`, converted by `How`.
#[inline(always)]
pub fn converted<How: Convert<M>, M>(_: PhantomData<How>, computation: M) -> How::Output {
    How::convert(computation)
}
