//! Stencils as a graded monad: a reader of the array, whose index collects the offsets.

use super::offset::Distance;
use super::window::Window;
use crate::monad::node::{Chain, Node};
use crate::monad::{AcceptsPure, Bind, Either, Graded, GradedMonad, Join, Plus, Then};
use crate::set::{HNil, One, Union, UnionWith};
use core::marker::PhantomData;
use typenum::Z0;

/// The monad of stencils over cells of type `T`.
pub struct Stencils<T>(PhantomData<T>);

/// A computation of [`Stencils<T>`].
pub trait Kernel<T>: Graded<Monad = Stencils<T>> {
    /// Its value for one cell.
    fn read(self, window: &impl Window<T>) -> Self::Value;
}

/// A kernel with index `S` and value `A`, made of the parts `P`.
pub type Sampling<T, S, A, P> = Node<Stencils<T>, S, A, P>;

impl<T, S, A, P: ReadsWindow<T, A>> Kernel<T> for Sampling<T, S, A, P> {
    #[inline(always)]
    fn read(self, window: &impl Window<T>) -> A {
        self.0.read(window)
    }
}

/// What a [`Sampling`] does.
pub trait ReadsWindow<T, A> {
    /// As [`Kernel::read`].
    fn read(self, window: &impl Window<T>) -> A;
}

/// Reads one cell.
#[derive(Clone)]
pub struct Cell<X, Y>(X, Y);

impl<T, X: Distance, Y: Distance> ReadsWindow<T, T> for Cell<X, Y> {
    #[inline(always)]
    fn read(self, window: &impl Window<T>) -> T {
        window.at(X::ISIZE, Y::ISIZE)
    }
}

/// Reads the cell at a signed typenum offset: `ix(N1::new())`.
///
/// ```
/// # use graded::{instances::stencil::*, prelude::*, typenum::*};
/// fn slope() -> impl Stencil<i32, Forward<U1>, i32> {
///     do_! { here <- ix(Z0::new()); next <- ix(P1::new()); pure(next - here) }
/// }
///
/// assert!(slope().interior(&[1, 3, 7]).eq([2, 4]));
/// ```
#[inline(always)]
pub fn ix<T, X: Distance>(offset: X) -> Sampling<T, One<X::Across<Z0>>, T, Cell<X, Z0>> {
    ix2(offset, Z0)
}

/// Reads the cell `across` to the right and `down` below.
///
/// ```
/// # use graded::{instances::stencil::*, prelude::*, typenum::*};
/// fn below() -> impl Stencil<i32, Effects![Offset<0, 1>], i32> {
///     ix2(Z0::new(), P1::new())
/// }
///
/// assert_eq!(below().apply_2d(&[1, 2, 3, 4], 2, &Boundary::Constant(0)), Some(vec![3, 4, 0, 0]));
/// ```
#[inline(always)]
pub fn ix2<T, X: Distance, Y: Distance>(across: X, down: Y) -> Sampling<T, One<X::Across<Y>>, T, Cell<X, Y>> {
    Node::new(Cell(across, down))
}

/// Reads nothing.
#[derive(Clone)]
pub struct Constant<A>(A);

impl<T, A> ReadsWindow<T, A> for Constant<A> {
    #[inline(always)]
    fn read(self, _: &impl Window<T>) -> A {
        self.0
    }
}

impl<T, B, M: Kernel<T>, K: Then<M::Value, Next: Kernel<T, Value = B>>> ReadsWindow<T, B> for Chain<M, K> {
    #[inline(always)]
    fn read(self, window: &impl Window<T>) -> B {
        self.1.resume(self.0.read(window)).read(window)
    }
}

impl<T, A, L: Kernel<T, Value = A>, R: Kernel<T, Value = A>> ReadsWindow<T, A> for Either<L, R> {
    #[inline(always)]
    fn read(self, window: &impl Window<T>) -> A {
        match self {
            Self::Left(kernel) => kernel.read(window),
            Self::Right(kernel) => kernel.read(window),
        }
    }
}

/// A finished stencil with the shape `S`.
pub struct Embedded<S, K>(pub(super) K, PhantomData<fn() -> S>);

impl<S, K> Embedded<S, K> {
    #[inline(always)]
    pub(super) fn new(stencil: K) -> Self {
        Self(stencil, PhantomData)
    }
}

impl<S, K: Clone> Clone for Embedded<S, K> {
    #[inline(always)]
    fn clone(&self) -> Self {
        Self(self.0.clone(), PhantomData)
    }
}

pub(super) fn embed<T, S, A, K>(stencil: K) -> Sampling<T, S, A, Embedded<S, K>> {
    Node::new(Embedded::new(stencil))
}

impl<T> GradedMonad for Stencils<T> {
    type Unit = HNil;
    type Pure<A> = Sampling<T, HNil, A, Constant<A>>;

    #[inline(always)]
    fn pure<A>(value: A) -> Self::Pure<A> {
        Node::new(Constant(value))
    }
}

impl<T> AcceptsPure for Stencils<T> {}

impl<T, S: UnionWith<R>, R> Plus<S, R> for Stencils<T> {
    type Sum = Union<S, R>;
}

impl<T, M, N, K> Bind<M, N, K> for Stencils<T>
where
    M: Graded<Monad = Self, Index: UnionWith<N::Index>>,
    N: Graded<Monad = Self>,
{
    type Output = Sampling<T, Union<M::Index, N::Index>, N::Value, Chain<M, K>>;

    #[inline(always)]
    fn bind(first: M, rest: K) -> Self::Output {
        Node::new(Chain(first, rest))
    }
}

impl<T, L, R> Join<L, R> for Stencils<T>
where
    L: Graded<Monad = Self, Index: UnionWith<R::Index>>,
    R: Graded<Monad = Self, Value = L::Value>,
{
    type Output = Sampling<T, Union<L::Index, R::Index>, L::Value, Either<L, R>>;

    #[inline(always)]
    fn join(chosen: Either<L, R>) -> Self::Output {
        Node::new(chosen)
    }
}
