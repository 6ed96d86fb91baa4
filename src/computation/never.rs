//! Lets a computation that never returns stand where any output is expected.
//!
//! **The problem.** A `return` fits any type, but `raise(..)` is a computation with the output `!`, and nothing coerces
//! inside a type. One impl for "the output is `A`" and one for "the output is `!`" would overlap where `A` is `!`.
//!
//! **The trick.** A trait object implements its own supertraits, and rustc prefers that to any impl. So
//! `dyn Identity<B>` converts `B` to itself with no impl at all, which leaves room for the one impl that converts `!`
//! to anything. In `do_!`, a [`Probe`] chooses in the same way for each arm.
//!
//! **An example.** In `recover(Failure, pure(1), |error| raise(Fatal, error))`, the work gives an integer and the
//! fallback gives `!`. Without this module, the fallback would need `.map(|never| never)`.

use super::base::{Computation, Eff};
use super::probe::{Probe, Unmatched};
use super::typing::unreached;
use crate::index::abort::Never;
use crate::monad::sequence::Sequence;
use crate::monad::{Graded, GradedMonad};
use core::marker::PhantomData;

/// A computation whose output is `A`, or is `!`.
#[diagnostic::on_unimplemented(message = "`{Self}` is not a computation with the output `{A}`")]
pub trait FitsOutput<A>: Computation {
    /// Converts the output.
    fn convert(output: Self::Output) -> A;
}

#[diagnostic::do_not_recommend]
impl<M: Computation, A> FitsOutput<A> for M
where
    dyn Identity<M::Output>: Converts<M::Output, A, Chosen = ()>,
{
    #[inline(always)]
    fn convert(output: M::Output) -> A {
        fit(output)
    }
}

/// Converts `A` or `!` to `A`.
#[inline(always)]
pub(crate) fn fit<B, A>(value: B) -> A
where
    dyn Identity<B>: Converts<B, A, Chosen = ()>,
{
    let identity: &(dyn Identity<B> + 'static) = &Unchanged;
    <dyn Identity<B> as Converts<B, A>>::converted(identity, value)
}

/// Converts `B` to `A`.
pub trait Converts<B, A> {
    /// `()`. Asking for it makes rustc choose the trait object even while `B` is unknown, and so infer `B` from `A`.
    type Chosen;

    /// Does it.
    fn converted(&self, value: B) -> A;
}

/// Converts `B` to itself.
pub trait Identity<B>: Converts<B, B, Chosen = ()> {}

struct Unchanged;

impl<B> Converts<B, B> for Unchanged {
    type Chosen = ();

    #[inline(always)]
    fn converted(&self, value: B) -> B {
        value
    }
}

impl<B> Identity<B> for Unchanged {}

/// The trait object for `!`.
pub trait OfNever {}

impl OfNever for dyn Identity<Never> {}

impl<T: OfNever + ?Sized, A> Converts<Never, A> for T {
    type Chosen = ();

    fn converted(&self, never: Never) -> A {
        never
    }
}

/// `computation`, with the output `A`.
#[inline(always)]
pub(crate) fn fitted<M: FitsOutput<A>, A>(computation: M) -> impl Eff<M::Effects, A> {
    computation.map(M::convert)
}

/// The value of an arm of a do-block, in a closure that is never called.
pub fn value_of<M: Graded>(_: &M) -> M::Value {
    unreached()
}

/// An arm of a do-block. `T` is `()`, unless the arm's value is `!`. Then it is still open.
pub struct Arm<T>(PhantomData<T>);

/// What an open `T` becomes.
pub enum Diverges {}

/// The probe for an arm.
#[inline(always)]
pub fn arm<T>(_: impl FnOnce() -> T) -> Probe<Arm<T>> {
    Probe::NEW
}

impl Probe<Arm<Diverges>> {
    /// The arm, with the value `A` that nothing ever makes.
    #[inline(always)]
    pub fn fit<M, A>(&self, arm: M, _: impl FnOnce() -> A) -> M::Output
    where
        M: Graded
            + Sequence<
                <<M as Graded>::Monad as GradedMonad>::Pure<A>,
                fn(Never) -> <<M as Graded>::Monad as GradedMonad>::Pure<A>,
            >,
    {
        arm.sequence(|never| never)
    }
}

impl<T> Unmatched<Arm<T>> {
    /// The arm as it is.
    #[inline(always)]
    pub fn fit<M>(&self, arm: M, _: impl FnOnce()) -> M {
        arm
    }
}
