//! Accepting categories, at the edge of a program.

use super::explicit::Transparent;
use crate::computation::frame::{Frame, adapters};
use crate::computation::install::{Handleable, Install, Installed};
use crate::index::abort::Outcome;
use crate::index::effect::{Effect, EffectSet, Env, Marker};
use crate::index::membership::Fits;
use crate::index::removal::{Erase, Erasing, FateOf, Keep, Retain};
use crate::set::key::Choose;
use crate::set::{HCons, HNil};

/// What stands in for a handler of a category.
pub trait Allow: Handleable {
    /// Removes the categories `C` from the index, with every effect that fits in them.
    ///
    /// It belongs next to `.run()`: anywhere else it hides from a signature what the code does.
    ///
    /// ```
    /// # use graded::{category::*, prelude::*};
    /// assert_eq!(mark(Os).map(|()| 1).allow::<Effects![Os]>().run(), 1);
    /// ```
    #[inline(always)]
    fn allow<C: Markers>(self) -> Installed<Self, Allowing<C>>
    where
        Self: Install<Allowing<C>>,
    {
        self.install(Allowing::default())
    }
}

impl<M: Handleable> Allow for M {}

/// A set of effects that have no handlers.
pub trait Markers: EffectSet {}

impl Markers for HNil {}

impl<H: Marker, T: Markers> Markers for HCons<H, T> {}

adapters! {
    /// The frame, and the rule, of [`Allow::allow`].
    Allowing<C>;
}

impl<C> Transparent for Allowing<C> {}

impl<C> Erasing for Allowing<C> {}

impl<C, X: Effect<Fallback: Fits<X, C>>> FateOf<X> for Allowing<C> {
    type Fate = <<X::Fallback as Fits<X, C>>::Bit as Choose>::If<Erase, Keep>;
}

impl<C, Inner: Retain<Self>> Frame<Inner> for Allowing<C> {
    type Effects = Inner::Kept;

    #[inline(always)]
    fn enter<R>(&self, env: Env<'_, Inner::Kept>, body: impl FnOnce(Env<'_, Inner>) -> Outcome<R>) -> Outcome<R> {
        body(Inner::restore(&Env::EMPTY, env.shorten()))
    }
}
