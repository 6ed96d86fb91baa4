//! Steps inside closures.
//!
//! Evidence is borrowed and `Copy`, so a closure can capture it. Only an abort cannot return through the code that
//! called the closure. It unwinds instead, with a private payload that names its body, and that body catches it.
//! If other code catches it first, the body ends at its next step.

use super::base::Computation;
use super::fence::Fence;
use super::step::{Checked, perform_checked};
use super::unwinding::Landing;
use crate::computation::allowed::Allowed;
use crate::index::abort::Outcome;
use crate::index::effect::{EffectSet, Env, List};
use crate::index::list::ListEnv;
use core::marker::PhantomData;

/// What a closure reaches its body's handlers through.
pub trait Outside {
    /// The body's list.
    type List: List;

    /// Runs `step` with the body's evidence, and leaves the body if it aborts.
    fn perform<M: Computation<Listed: Allowed<Self::List, S>>, S>(&self, step: M) -> M::Output;
}

/// Runs a computation as one step of the body around this closure, and gives its output.
// Errors quote the signature: keep it on one line.
#[inline(always)]
#[rustfmt::skip]
pub fn perform_nested<M: Computation<Listed: Allowed<O::List, S>, Effects: FitsInClosure>, O: Outside, S>(body: &O, _: PhantomData<S>, step: M) -> M::Output {
    body.perform::<M, S>(step)
}

/// The evidence of an ordinary body, and where its aborts go.
type Nested<'h, D> = NotSync<PerformOnTheBodysOwnThread<'h, D>>;

/// In a cell, evidence that is sent to another thread gives one error, and not one for each reference in it.
#[cfg(debug_assertions)]
type NotSync<T> = core::cell::Cell<T>;

/// But LLVM would have to read a cell again at each step.
#[cfg(not(debug_assertions))]
pub struct NotSync<T>(T, PhantomData<core::cell::Cell<()>>);

#[cfg(not(debug_assertions))]
impl<T: Copy> NotSync<T> {
    fn new(value: T) -> Self {
        Self(value, PhantomData)
    }

    fn get(&self) -> T {
        self.0
    }
}

/// Rustc prints this name in that error.
pub struct PerformOnTheBodysOwnThread<'h, D: List> {
    env: ListEnv<'h, D>,
    landing: &'h Landing,
}

impl<D: List> Clone for PerformOnTheBodysOwnThread<'_, D> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<D: List> Copy for PerformOnTheBodysOwnThread<'_, D> {}

impl<'h, D: List> PerformOnTheBodysOwnThread<'h, D> {
    #[inline(always)]
    fn all(&self) -> Env<'h, D::Set> {
        Env(*self.env.evidence())
    }
}

impl<D: List> Outside for Nested<'_, D> {
    type List = D;

    #[inline(always)]
    fn perform<M: Computation<Listed: Allowed<D, S>>, S>(&self, step: M) -> M::Output {
        let body = self.get();
        body.landing.check(body.all()).unwrap_or_else(|abort| body.landing.leave(body.all(), abort));
        let env = M::Listed::evidence(&body.env);
        let _no_pause = M::Effects::MAY_ABORT.then(Fence::raise);
        step.run_in(env).unwrap_or_else(|abort| body.landing.leave(env, abort))
    }
}

/// Runs a computation as one step of this body, and gives its output. Its effects must be among the body's.
///
/// One `.perform()` of a body whose closures have steps too. Errors quote the signature: keep it on one line.
#[cfg_attr(debug_assertions, inline)]
#[cfg_attr(not(debug_assertions), inline(always))]
#[rustfmt::skip]
pub fn perform_beside<M: Computation<Listed: Allowed<D, S>>, D: List, S>(body: &Nested<'_, D>, _: PhantomData<S>, step: M) -> Outcome<M::Output> {
    let body = body.get();
    body.landing.check(body.all())?;
    step.run_in(M::Listed::evidence(&body.env))
}

/// The same, for a step inside a macro call.
#[inline(always)]
pub fn perform_checked_beside<M, D: List, A>(body: &Nested<'_, D>, step: Checked<M, D, A>) -> Outcome<A> {
    let body = body.get();
    body.landing.check(body.all())?;
    perform_checked(body.env, step)
}

/// Runs an ordinary body whose closures may have steps.
#[inline(always)]
pub fn landing<D: List, A>(env: ListEnv<'_, D>, body: impl FnOnce(&Nested<'_, D>) -> Outcome<A>) -> Outcome<A> {
    let (all, landing) = (Env::<D::Set>(*env.evidence()), &Landing::new());
    let nested = NotSync::new(PerformOnTheBodysOwnThread { env: ListEnv::new(&all), landing });
    landing.run(all, || body(&nested))
}

/// A step with these effects can run in a closure. Without unwinding, it must be unable to abort.
pub trait FitsInClosure {}

#[cfg(all(feature = "std", panic = "unwind"))]
impl<E> FitsInClosure for E {}

#[cfg(not(all(feature = "std", panic = "unwind")))]
const _: () = {
    use crate::set::{HCons, HNil};

    impl FitsInClosure for HNil {}

    impl<H: NeverAborts, T: FitsInClosure> FitsInClosure for HCons<H, T> {}

    #[diagnostic::do_not_recommend]
    impl<X: crate::index::effect::Marker> NeverAborts for X {}
};

/// An effect whose operations always return.
#[diagnostic::on_unimplemented(
    message = "effect `{Self}` may abort, and this build cannot unwind out of a closure",
    label = "this is in a closure",
    note = "write a loop, or use `for_each`, `map`, `filter`, `fold` or `find` from `graded::combinators`"
)]
pub trait NeverAborts {}
