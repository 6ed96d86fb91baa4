//! `.boxed()` where allocation is tracked: in an explicit function, or inside `expose!`.

use super::explicit::{Explicit, ExplicitEff};
use super::operations::allocate;
use crate::computation::base::{BoxEff, Computation};
use crate::computation::probe::{Probe, Unmatched};
use crate::computation::pure::{Pure, pure};
use crate::index::abort::Outcome;
use crate::index::categories::Alloc;
use crate::index::effect::{EffectSet, Env};
use crate::index::seal::Seal;
use crate::set::{HNil, One};
use core::marker::PhantomData;

/// What `.boxed()` gives in an `explicit(..)` function: a box that remembers its concealed effects `C`.
#[must_use = "a computation does nothing until you `.perform()` or `.run()` it"]
#[doc(hidden)]
pub struct ExplicitBox<'a, E, C, A>(BoxEff<'a, E, A>, PhantomData<fn() -> C>);

impl<'a, E, C, A> From<ExplicitBox<'a, E, C, A>> for BoxEff<'a, E, A> {
    fn from(explicit: ExplicitBox<'a, E, C, A>) -> Self {
        explicit.0
    }
}

#[diagnostic::do_not_recommend]
impl<E: EffectSet, C, A> Computation for ExplicitBox<'_, E, C, A> {
    type Effects = E;
    type Output = A;
    type Listed = E::Listed;
    const SEAL: Seal = Seal;

    #[inline]
    fn run_in(self, env: Env<'_, E>) -> Outcome<A> {
        self.0.run_in(env)
    }
}

#[diagnostic::do_not_recommend]
impl<E: EffectSet, C, A> Explicit for ExplicitBox<'_, E, C, A> {
    type Concealed = C;
}

/// How to account for a call of `.boxed()` on a computation.
#[derive(Clone, Copy)]
pub struct Allocates;

/// How to account for a method of the same name on anything else.
#[derive(Clone, Copy)]
pub struct Unrelated;

impl<M: Computation> Probe<M> {
    /// The accounting for `.boxed()` on this receiver.
    pub fn boxing(&self) -> Allocates {
        Allocates
    }
}

impl<E, A> Probe<BoxEff<'_, E, A>> {
    /// The accounting for a `.boxed()` with this result.
    pub fn boxed(&self) -> Allocates {
        Allocates
    }
}

impl<T> Unmatched<T> {
    /// As [`Probe::boxing`].
    pub fn boxing(&self) -> Unrelated {
        Unrelated
    }

    /// As [`Probe::boxed`].
    pub fn boxed(&self) -> Unrelated {
        Unrelated
    }
}

impl Allocates {
    /// The receiver, with a `boxed` that remembers its concealed effects.
    pub fn keep_explicit<M: Explicit>(self, computation: M) -> KeptExplicit<M> {
        KeptExplicit(computation)
    }

    /// The step that gives the box.
    pub fn account<B>(self, boxed: B) -> impl ExplicitEff<One<Alloc>, HNil, B> {
        allocate(|| boxed)
    }
}

impl Unrelated {
    /// The receiver.
    pub fn keep_explicit<T>(self, receiver: T) -> T {
        receiver
    }

    /// The step that gives the result.
    pub fn account<B>(self, result: B) -> Pure<B> {
        pure(result)
    }
}

/// An explicit computation that is about to be boxed.
pub struct KeptExplicit<M>(M);

impl<M: Explicit> KeptExplicit<M> {
    /// Boxes it.
    pub fn boxed<'a>(self) -> ExplicitBox<'a, M::Effects, M::Concealed, M::Output>
    where
        M: 'a,
    {
        ExplicitBox(self.0.boxed(), PhantomData)
    }
}
