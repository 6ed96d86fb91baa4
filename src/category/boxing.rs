//! `.boxed()` where allocation is tracked: in an explicit function, or inside `expose!`.

use super::explicit::{Explicit, ExplicitEff};
use super::operations::allocate;
use crate::computation::base::{BoxEff, Computation};
use crate::index::abort::Outcome;
use crate::index::categories::Alloc;
use crate::index::effect::{EffectSet, Env};
use crate::index::seal::Seal;
use crate::set::{HNil, One};
use core::marker::PhantomData;

/// What `.boxed()` gives in an `explicit(..)` function: a box that remembers its concealed effects `C`.
#[must_use = "a computation does nothing until you `.perform()` or `.run()` it"]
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

/// Boxes `computation`, as a step that allocates.
pub fn boxing<'a, M: Computation + 'a>(
    computation: M,
) -> impl ExplicitEff<One<Alloc>, HNil, BoxEff<'a, M::Effects, M::Output>> {
    allocate(|| computation.boxed())
}

/// As [`boxing`], keeping the computation explicit.
pub fn boxing_explicit<'a, M: Explicit + 'a>(
    computation: M,
) -> impl ExplicitEff<One<Alloc>, HNil, ExplicitBox<'a, M::Effects, M::Concealed, M::Output>> {
    allocate(|| ExplicitBox(computation.boxed(), PhantomData))
}
