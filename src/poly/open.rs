//! Performing a computation whose index is a bare variable, such as a `BoxEff<'_, E, A>` from a field.
//!
//! Type inference picks the conversion: a set of known shape needs none, and any other index is
//! looked up in the function's table of variables.

use super::regroup::{AsVariable, Enter};
use crate::computation::base::{Composed, Framed};
use crate::computation::install::{Handleable, Install, Installed};
use crate::index::effect::EffectSet;
use crate::set::{HCons, HNil};
use core::marker::PhantomData;
use frunk_core::indices::{Here, There};

/// A polymorphic function's result, which can give back its body.
///
/// A function uses the body when it calls itself. The whole index merges a known effect with the
/// same effect in a variable, and a handler around the call must still tell them apart.
pub trait Reopen {
    /// The body, at the inner index.
    type Body;

    /// Unwraps it.
    fn reopen(self) -> Self::Body;
}

impl<M, R, E: EffectSet, A> Reopen for Composed<Framed<M, Enter<R>>, E, A> {
    type Body = M;

    #[inline(always)]
    fn reopen(self) -> M {
        self.parts.0
    }
}

/// A row of the table: the index `E` is converted by `How`.
pub struct Conversion<E, How, Tail>(PhantomData<(E, How, Tail)>);

/// The table has a row for `E`, at `Path`.
#[diagnostic::on_unimplemented(
    message = "the effect variable `{E}` is not declared",
    label = "a parameter has the effects `{E}`",
    note = "add `..{E}` to the declared effects"
)]
pub trait HasRow<E, Path> {
    /// Its conversion.
    type How;
}

#[diagnostic::do_not_recommend]
impl<E, How, Tail> HasRow<E, Here> for Conversion<E, How, Tail> {
    type How = How;
}

#[diagnostic::do_not_recommend]
impl<E, Other, How, Tail: HasRow<E, Path>, Path> HasRow<E, There<Path>> for Conversion<Other, How, Tail> {
    type How = Tail::How;
}

/// Converts the computation `M`.
pub trait Convert<M> {
    /// The converted computation.
    type Output;

    /// Converts it.
    fn convert(computation: M) -> Self::Output;
}

/// The conversion that changes nothing.
pub enum Shaped {}

impl<M> Convert<M> for Shaped {
    type Output = M;

    #[inline(always)]
    fn convert(computation: M) -> M {
        computation
    }
}

impl<N, M: Install<Self>> Convert<M> for AsVariable<N> {
    type Output = Installed<M, Self>;

    #[inline(always)]
    fn convert(computation: M) -> Self::Output {
        computation.install(Self::default())
    }
}

/// The conversion for the function's own whole index.
pub enum Whole {}

impl<M: Reopen> Convert<M> for Whole {
    type Output = M::Body;

    #[inline(always)]
    fn convert(computation: M) -> M::Body {
        computation.reopen()
    }
}

/// The conversion for the index `Self`, found by the route `Path`.
#[diagnostic::on_unimplemented(
    message = "the effect variable `{Self}` is not declared",
    label = "this has the effects `{Self}`",
    note = "add `..{Self}` to the declared effects"
)]
pub trait Opens<Table, Path> {
    /// That conversion.
    type How;
}

#[diagnostic::do_not_recommend]
impl<Table> Opens<Table, Shaped> for HNil {
    type How = Shaped;
}

#[diagnostic::do_not_recommend]
impl<Table, H, T> Opens<Table, Shaped> for HCons<H, T> {
    type How = Shaped;
}

#[diagnostic::do_not_recommend]
impl<E, Table: HasRow<E, Path>, Path> Opens<Table, There<Path>> for E {
    type How = Table::How;
}

/// Gives `computation` an index of known shape.
#[inline(always)]
pub fn open<Table, Path, M, N>(_: PhantomData<Table>, computation: M) -> N
where
    M: Handleable<Index: Opens<Table, Path, How: Convert<M, Output = N>>>,
{
    <M::Index as Opens<Table, Path>>::How::convert(computation)
}
