//! The computations of an instance that builds a tree of parts and interprets it later.

use super::{Graded, GradedMonad};
use core::marker::PhantomData;

/// A computation of the monad `T`, with index `I` and value `A`, made of the parts `P`.
#[must_use = "a search does nothing until you take its answers, nor a stencil until it is applied"]
pub struct Node<T, I, A, P>(pub(crate) P, PhantomData<fn() -> (T, I, A)>);

impl<T, I, A, P> Node<T, I, A, P> {
    #[inline(always)]
    pub(crate) fn new(parts: P) -> Self {
        Self(parts, PhantomData)
    }
}

impl<T, I, A, P: Clone> Clone for Node<T, I, A, P> {
    #[inline(always)]
    fn clone(&self) -> Self {
        Self::new(self.0.clone())
    }
}

#[diagnostic::do_not_recommend]
impl<T: GradedMonad, I, A, P> Graded for Node<T, I, A, P> {
    type Monad = T;
    type Index = I;
    type Value = A;
}

/// The parts of a bind.
#[derive(Clone)]
pub struct Chain<M, K>(pub(crate) M, pub(crate) K);
