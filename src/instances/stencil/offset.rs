//! Offsets, and the shapes that they make.

use crate::set::key::Compare;
use crate::set::{HCons, HNil, Member, Union, UnionWith};
use core::marker::PhantomData;
use typenum::consts::*;
use typenum::{Cmp, Equal, Greater, Less};

/// The cell `X` to the right and `Y` below. Offsets sort as signed typenum numbers, and are spelled
/// with constants so that errors can be read. List any shape as `Effects![Offset<-2>, Offset<2>]`.
pub struct Offset<const X: isize, const Y: isize = 0>;

#[diagnostic::do_not_recommend]
impl<const X: isize, const Y: isize> Member for Offset<X, Y>
where
    Offset<X>: HasNumber,
    Offset<Y>: HasNumber,
{
    type Key = Point<<Offset<Y> as HasNumber>::Signed, <Offset<X> as HasNumber>::Signed>;
}

/// The key of an offset: its row, then its column.
pub struct Point<Y, X>(PhantomData<(Y, X)>);

#[diagnostic::do_not_recommend]
impl<Y: Cmp<V, Output: OrElse>, X: Cmp<W>, V, W> Compare<Point<V, W>> for Point<Y, X> {
    type Order = <Y::Output as OrElse>::Order<X::Output>;
}

/// An order that, if it is a tie, yields to another.
pub trait OrElse {
    /// The final order.
    type Order<Other>;
}

impl OrElse for Less {
    type Order<Other> = Self;
}

impl OrElse for Greater {
    type Order<Other> = Self;
}

impl OrElse for Equal {
    type Order<Other> = Other;
}

/// The typenum number for a one-dimensional offset.
#[diagnostic::on_unimplemented(message = "a stencil reaches at most 16 cells each way")]
pub trait HasNumber {
    /// That number.
    type Signed;
}

/// A signed typenum number from `N16` to `P16`.
#[diagnostic::on_unimplemented(message = "an offset is a signed typenum number from `N16` to `P16`")]
#[doc(hidden)]
pub trait Distance: typenum::Integer {
    /// The offset that far to the right, and `Y` below.
    type Across<Y: Distance>;
    /// The offset `X` to the right, and that far below.
    type Below<const X: isize>;
}

/// An unsigned typenum number up to `U16`.
#[diagnostic::on_unimplemented(message = "a stencil's depth is an unsigned typenum number up to `U16`")]
#[doc(hidden)]
pub trait Depth {
    /// The offsets from zero to the depth, in front of `Tail`.
    type Forward<Tail>;
    /// The offsets from minus the depth to zero.
    type Backward;
}

macro_rules! distances {
    ($($signed:ident $value:literal),*) => {$(
        #[diagnostic::do_not_recommend]
        impl HasNumber for Offset<$value> {
            type Signed = $signed;
        }

        #[diagnostic::do_not_recommend]
        impl Distance for $signed {
            type Across<Y: Distance> = Y::Below<$value>;
            type Below<const X: isize> = Offset<X, $value>;
        }
    )*};
}

macro_rules! depths {
    ($($previous:ident $depth:ident $positive:ident $negative:ident $value:literal $negated:literal),*) => {$(
        distances!($positive $value, $negative $negated);

        #[diagnostic::do_not_recommend]
        impl Depth for $depth {
            type Forward<Tail> = <$previous as Depth>::Forward<HCons<Offset<$value>, Tail>>;
            type Backward = HCons<Offset<$negated>, <$previous as Depth>::Backward>;
        }
    )*};
}

distances!(Z0 0);

#[diagnostic::do_not_recommend]
impl Depth for U0 {
    type Forward<Tail> = HCons<Offset<0>, Tail>;
    type Backward = HCons<Offset<0>, HNil>;
}

depths! {
    U0 U1 P1 N1 1 -1, U1 U2 P2 N2 2 -2, U2 U3 P3 N3 3 -3, U3 U4 P4 N4 4 -4,
    U4 U5 P5 N5 5 -5, U5 U6 P6 N6 6 -6, U6 U7 P7 N7 7 -7, U7 U8 P8 N8 8 -8,
    U8 U9 P9 N9 9 -9, U9 U10 P10 N10 10 -10, U10 U11 P11 N11 11 -11, U11 U12 P12 N12 12 -12,
    U12 U13 P13 N13 13 -13, U13 U14 P14 N14 14 -14, U14 U15 P15 N15 15 -15, U15 U16 P16 N16 16 -16
}

/// The offsets `0..=D`.
pub type Forward<D> = <D as Depth>::Forward<HNil>;

/// The offsets `-D..=0`.
pub type Backward<D> = <D as Depth>::Backward;

/// The offsets `-D..=D`.
pub type Symm<D> = Union<Backward<D>, Forward<D>>;

/// Every offset whose column is in the shape `Xs` and whose row is in the shape `Ys`.
pub type Grid<Xs, Ys> = <Ys as Rows<Xs>>::Out;

/// The square of side `2D + 1` around the cell.
pub type Square<D> = Grid<Symm<D>, Symm<D>>;

/// The operator behind [`Grid`].
pub trait Rows<Xs> {
    /// The grid.
    type Out;
}

impl<Xs> Rows<Xs> for HNil {
    type Out = HNil;
}

impl<const Y: isize, T: Rows<Xs>, Xs: Row<Y, Out: UnionWith<T::Out>>> Rows<Xs> for HCons<Offset<Y>, T> {
    type Out = Union<Xs::Out, T::Out>;
}

/// Moves a one-dimensional shape to the row `Y`.
pub trait Row<const Y: isize> {
    /// The moved shape.
    type Out;
}

impl<const Y: isize> Row<Y> for HNil {
    type Out = HNil;
}

impl<const X: isize, const Y: isize, T: Row<Y>> Row<Y> for HCons<Offset<X>, T> {
    type Out = HCons<Offset<X, Y>, T::Out>;
}

/// A set of offsets, and how far it reaches each way.
pub trait Shape {
    /// Towards the start of a row.
    const LEFT: usize;
    /// Towards its end.
    const RIGHT: usize;
    /// Towards the first row.
    const UP: usize;
    /// Towards the last.
    const DOWN: usize;
}

impl Shape for HNil {
    const LEFT: usize = 0;
    const RIGHT: usize = 0;
    const UP: usize = 0;
    const DOWN: usize = 0;
}

impl<const X: isize, const Y: isize, T: Shape> Shape for HCons<Offset<X, Y>, T> {
    const LEFT: usize = further(-X, T::LEFT);
    const RIGHT: usize = further(X, T::RIGHT);
    const UP: usize = further(-Y, T::UP);
    const DOWN: usize = further(Y, T::DOWN);
}

const fn further(offset: isize, reach: usize) -> usize {
    if offset > 0 && offset.unsigned_abs() > reach { offset.unsigned_abs() } else { reach }
}
