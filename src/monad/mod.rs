//! The graded-monad interface: Figure 1 of Orchard and Petricek's *Embedding effect systems in
//! Haskell*, as traits.
//!
//! | Here | In the paper |
//! | --- | --- |
//! | a type that implements [`GradedMonad`] | the constructor `m` |
//! | a type that implements [`Graded`] | `m f a` |
//! | [`GradedMonad::Unit`], [`GradedMonad::pure`] | `Unit m`, `return` |
//! | [`Plus::Sum`], and whether the impl exists | `Plus m f g`, and `Inv m f g` |
//! | [`Bind`], [`bind`] | `>>=` |
//! | [`Subeffect`], [`sub`] | `sub` |
//! | [`Join`], [`branch`] | the join of two branches |
//!
//! [`do_!`](crate::do_) desugars to [`bind`] and [`branch`], so it serves every instance.

pub(crate) mod branch;
pub mod comonad;
mod laws;
pub(crate) mod node;
pub(crate) mod route;
pub(crate) mod sequence;

pub use branch::{Branch, Either, Join, branch};
pub use sequence::{Bind, Sequence, Then, bind};

/// A family of computations whose indices form a monoid. The implementing type is only a name.
pub trait GradedMonad: Sized {
    /// The index of a computation that does nothing.
    type Unit;
    /// What [`pure`](Self::pure) returns.
    type Pure<A>: Graded<Monad = Self, Index = Self::Unit, Value = A>;
    /// The computation that does nothing and returns `value`.
    fn pure<A>(value: A) -> Self::Pure<A>;
}

/// A computation of some graded monad.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a computation",
    label = "expected a computation",
    note = "wrap a plain value in `pure(..)`, or bind it with `let`; a `Fork` goes on with `.either(ok, err)`"
)]
pub trait Graded: Sized {
    /// The monad that it belongs to.
    type Monad: GradedMonad;
    /// Its index.
    type Index;
    /// What it passes to the next step.
    type Value;
}

/// The monoid's operation. Leaving out an impl is the side condition: it forbids `G` after `F`.
#[diagnostic::on_unimplemented(message = "in `{Self}`, a step with index `{G}` cannot follow one with index `{F}`")]
pub trait Plus<F, G>: GradedMonad {
    /// The index of `F` followed by `G`.
    type Sum;
}

/// The preorder on indices: `M` may be used at the index `G`.
#[diagnostic::on_unimplemented(message = "`{M}` cannot be used at the index `{G}`")]
pub trait Subeffect<M: Graded<Monad = Self>, G>: GradedMonad {
    /// The computation at its new index.
    type Output: Graded<Monad = Self, Index = G, Value = M::Value>;
    /// Changes the index.
    fn sub(computation: M) -> Self::Output;
}

/// The same computation at the larger index `G`.
///
/// ```
/// # use graded::{instances::counter::tick, monad::sub, typenum::U3};
/// assert_eq!(sub::<U3, _>(tick(())).cost(), 3);
/// ```
#[inline(always)]
pub fn sub<G, M: Graded>(computation: M) -> <M::Monad as Subeffect<M, G>>::Output
where
    M::Monad: Subeffect<M, G>,
{
    <M::Monad as Subeffect<M, G>>::sub(computation)
}

/// Lets [`pure`](crate::pure) and plain statements appear among this monad's steps.
///
/// Implement it for every new instance. An `Eff` with no effects is then read as the instance's own
/// [`GradedMonad::pure`].
pub trait AcceptsPure: GradedMonad {}
