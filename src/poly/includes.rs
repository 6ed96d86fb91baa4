//! The bound "at least these effects" on an effect variable.

use super::lacks::AsSet;
use super::variable::Variable;
use crate::index::diagnostics::Nothing;
use crate::index::effect::{Effect, EffectSet};
use crate::index::subset::Project;
use crate::set::{HCons, HNil, Member, One};

/// The set has all of `X`, which is an effect or a set of them: "at least `X`".
///
/// The opposite bound, "at most", is [`Subset`](crate::Subset).
///
/// ```
/// # use graded::{Includes, prelude::*};
/// label!(Count: u32);
///
/// fn counts<E: Includes<Tell<Count>>>(_: &impl Eff<E, ()>) {}
/// counts(&tell(Count, 1));
/// ```
#[diagnostic::on_unimplemented(
    message = "the effects `{Self}` might not include `{X}`",
    note = "add the bound `{Self}: Includes<{X}>`"
)]
pub trait Includes<X>: EffectSet {}

impl<X: AsSet<Set: Project<HNil, Missing: NoneMissing<HNil, X>>>> Includes<X> for HNil {}

impl<H: Effect, T: EffectSet, X> Includes<X> for HCons<H, T> where
    X: AsSet<Set: Project<Self, Missing: NoneMissing<Self, X>>>
{
}

/// `Self` is the first member of `X` that the set `S` lacks. It passes if there is none, or if `S` ends in an effect
/// variable with the bound `Includes<X>`.
#[diagnostic::on_unimplemented(
    message = "effect `{Self}` is required here",
    label = "this does not have `{Self}`",
    note = "perform it, or widen the index with `.sub::<Effects![..]>()`"
)]
pub trait NoneMissing<S, X> {}

#[diagnostic::do_not_recommend]
impl<S, X> NoneMissing<S, X> for Nothing {}

#[diagnostic::do_not_recommend]
impl<M: Member, S: EndsInVariable<Set: Includes<X>>, X> NoneMissing<S, X> for M {}

/// The last member of the set is a variable.
pub trait EndsInVariable {
    /// What that stands for.
    type Set;
}

impl<N, E> EndsInVariable for One<Variable<N, E>> {
    type Set = E;
}

impl<H, N, T> EndsInVariable for HCons<H, HCons<N, T>>
where
    HCons<N, T>: EndsInVariable,
{
    type Set = <HCons<N, T> as EndsInVariable>::Set;
}
