//! How rustc infers the index of an `eff!` block: each step fills a hole, and the index is the union of them all.
//!
//! The block's macro cannot count the steps that other macros hide. Those share a list whose end stays an inference
//! variable. A method lookup walks along it, and the first method that *could* apply decides the variable.

use super::install::Handleable;
use super::probe::{Probe, Unmatched};
use crate::index::removal::{Retain, Rule};
use crate::set::{HNil, Union, UnionWith};
use core::marker::PhantomData;
use core::ops::Deref;

/// The effects of one `.perform()` in an `eff!` block, for rustc to infer.
pub struct Hole<E>(PhantomData<fn() -> E>);

impl<E> Clone for Hole<E> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<E> Copy for Hole<E> {}

/// A balanced tree of holes.
pub trait Holes {
    /// The union of them all.
    type Effects;
    /// The only value.
    const NEW: Self;
}

impl Holes for () {
    type Effects = HNil;
    const NEW: Self = ();
}

impl<E> Holes for Hole<E> {
    type Effects = E;
    const NEW: Self = Self(PhantomData);
}

impl<L: Holes<Effects: UnionWith<R::Effects>>, R: Holes> Holes for (L, R) {
    type Effects = Union<L::Effects, R::Effects>;
    const NEW: Self = (L::NEW, R::NEW);
}

/// The holes of one block. It is not `Copy`, so an `async` block that uses it owns it.
pub struct HoleTree<H>(pub(crate) H);

impl<H> HoleTree<H> {
    /// The tree.
    #[inline(always)]
    pub fn into_inner(self) -> H {
        self.0
    }
}

/// Fills a hole of an `eff!` block with what `step` passes on from the scope `S`.
#[inline(always)]
pub fn note<M: Handleable<Index: Retain<S>>, S: Rule>(
    _: Hole<<M::Index as Retain<S>>::Kept>,
    _: PhantomData<S>,
    step: M,
) -> M {
    step
}

/// The holes of the steps that macros hide: `(Claimed<..>, (Claimed<..>, .. ()))`.
pub struct HiddenHoles<L>(PhantomData<fn() -> L>);

impl<L> Clone for HiddenHoles<L> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<L> Copy for HiddenHoles<L> {}

impl<L: Holes> Holes for HiddenHoles<L> {
    type Effects = L::Effects;
    const NEW: Self = Self(PhantomData);
}

/// The hole of the step that the type `U` stands for.
pub struct Claimed<U, E>(PhantomData<fn() -> (U, E)>);

impl<U, E> Holes for Claimed<U, E> {
    type Effects = E;
    const NEW: Self = Self(PhantomData);
}

type Plus4<N> = ((((N,),),),);
type Plus16<N> = Plus4<Plus4<Plus4<Plus4<N>>>>;

/// Looks for the end of the list `L`, for `U`. It dereferences to the rest of the list while `Fuel` lasts.
pub struct Cursor<L, U, Fuel = Plus16<Plus16<Plus16<Plus16<()>>>>>(PhantomData<fn() -> (L, U, Fuel)>);

impl<H, Rest, U, Fuel> Deref for Cursor<(H, Rest), U, (Fuel,)> {
    type Target = Cursor<Rest, U, Fuel>;

    #[inline(always)]
    fn deref(&self) -> &Self::Target {
        &Cursor(PhantomData)
    }
}

impl<E, Rest, U, Fuel> Cursor<(Claimed<U, E>, Rest), U, (Fuel,)> {
    /// Claims the end of the list.
    #[inline(always)]
    pub fn hole(&self) -> Hole<E> {
        Hole::NEW
    }
}

impl<Fuel> Cursor<(), (), Fuel> {
    /// Ends the list.
    #[inline(always)]
    pub fn close(&self) {}
}

/// A cursor for a step. No other step has the type `U`.
#[inline(always)]
pub fn cursor<L, U>(_: HiddenHoles<L>, _: U) -> Cursor<L, U> {
    Cursor(PhantomData)
}

impl Probe<HiddenHoles<()>> {
    /// The cursor for a list that no step has touched, which is quick to close.
    #[inline(always)]
    pub fn end(&self) -> Cursor<(), (), ()> {
        Cursor(PhantomData)
    }
}

impl<L> Unmatched<HiddenHoles<L>> {
    /// The cursor for any other list.
    #[inline(always)]
    pub fn end(&self) -> Cursor<L, ()> {
        Cursor(PhantomData)
    }
}
