//! Whether an async body's list allows a step, in a form that rustc proves once for a crate.

use super::allowed::Allowed;
use crate::index::effect::List;
use crate::index::exposure::Scope;
use crate::index::permits::{AllIn, Flat, MostSearched, Searchable, Succeeds, VariablesIn};
use crate::set::{HCons, HNil};
use core::marker::PhantomData;

/// An async body with the list `D` may perform the task `Self`, whose list is `L`, in the scope `S`.
///
/// `Self` is only there so that an error points at the step.
pub trait Permitted<L, D, S> {}

impl<T, L, D: Permits<L, S>, S> Permitted<L, D, S> for T {}

/// The list `Self` allows the list `L` in the scope `S`.
pub trait Permits<L, S> {}

impl<D: Flat<HNil, Out = All>, All: Searchable<MostSearched, All>, L, Shown> Permits<L, Scope<Shown, HNil>> for D where
    L: AllIn<All::Searched, Full<L, D, Scope<Shown, HNil>>>
{
}

/// A scope that conceals has its own demands of every effect.
impl<D, L, Shown, H, T> Permits<L, Scope<Shown, HCons<H, T>>> for D where Full<L, D, Scope<Shown, HCons<H, T>>>: Succeeds
{}

/// The check that an ordinary body makes: the list `D` allows the list `L` in the scope `S`.
pub struct Full<L, D, S>(PhantomData<(L, D, S)>);

impl<L: Allowed<D, S> + List<Set: VariablesIn<D>>, D: List, S> Succeeds for Full<L, D, S> {}
