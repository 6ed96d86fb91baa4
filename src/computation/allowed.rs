//! Whether a body's list allows a step, in a form that rustc proves once for a crate.
//!
//! Rustc keeps the proof of a bound that has no associated type, no opaque type and no unknown in it.

use crate::index::diagnostics::{BuiltInDeclared, SpelledDeclared};
use crate::index::effect::{Env, List};
use crate::index::exposure::Outermost;
use crate::index::list::ListEnv;
use crate::index::select::Select;
use crate::index::written::{Among, Written};

/// A body with the list `D` may perform the list `Self`, in the scope `S`.
pub trait Allowed<D: List, S = Outermost> {
    /// The evidence for `Self`.
    fn evidence<'s>(env: &'s ListEnv<'_, D>) -> Env<'s, Self::Set>
    where
        Self: List,
        S: 's;
}

/// `Way` and `Missing` are parameters because rustc checks what is behind an associated type at each mention of it.
impl<L, D: List + Written, S, E, Way, Missing> Allowed<D, S> for L
where
    L: List<Set = E>,
    E: Among<D::Named, Hit = Way>,
    Way: Select<E, D, S, Missing = Missing>,
    (): BuiltInDeclared<Missing, Same: SpelledDeclared>,
{
    #[inline(always)]
    fn evidence<'s>(env: &'s ListEnv<'_, D>) -> Env<'s, E>
    where
        S: 's,
    {
        Way::select(env)
    }
}
