//! Computations and callbacks with a type that can be named.

use super::computation::Computation;
use super::evidence::{EffectSet, Env, Outcome};
use super::subset::Subset;
use crate::eff::seal::Seal;
use alloc::boxed::Box;

/// A computation on the heap, for fields, collections and `dyn` traits. [`Computation::boxed`] makes one.
///
/// ```
/// # use graded::prelude::*;
/// label!(Count: u64);
/// type Counting = Effects![State<Count>];
///
/// let steps: Vec<BoxEff<'_, Counting, ()>> = vec![
///     put(Count, 20).sub::<Counting>().boxed(),
///     modify(Count, |n| *n += 1).boxed(),
/// ];
/// let all = eff! { for step in steps { step.perform() } };
/// assert_eq!(all.with_state(Count, 0).run(), ((), 21));
/// ```
#[must_use = "a computation does nothing until you `.perform()` or `.run()` it"]
pub struct BoxEff<'a, E, A>(Box<dyn Erased<E, A> + 'a>);

/// The bound on `E` sits on the method, so a type that holds a [`BoxEff`] needs none.
trait Erased<E, A> {
    fn run_boxed(self: Box<Self>, env: Env<'_, E>) -> Outcome<A>
    where
        E: EffectSet;
}

impl<E: EffectSet, A, M: Computation<Effects = E, Output = A>> Erased<E, A> for M {
    fn run_boxed(self: Box<Self>, env: Env<'_, E>) -> Outcome<A> {
        (*self).run_in(env)
    }
}

impl<'a, E: EffectSet, A> BoxEff<'a, E, A> {
    pub(crate) fn new(computation: impl Computation<Effects = E, Output = A> + 'a) -> Self {
        Self(Box::new(computation))
    }
}

#[diagnostic::do_not_recommend]
impl<E: EffectSet, A> Computation for BoxEff<'_, E, A> {
    type Effects = E;
    type Output = A;
    type Listed = E::Listed;
    const SEAL: Seal = Seal;

    #[inline]
    fn run_in(self, env: Env<'_, E>) -> Outcome<A> {
        self.0.run_boxed(env)
    }
}

/// A callback from `T` to `A` on the heap, which may perform `E` when it is called.
///
/// It accepts any function with fewer effects, and a call allocates nothing.
///
/// ```
/// # use graded::{BoxFn, prelude::*};
/// label!(Log: String);
///
/// let stages: [BoxFn<'_, u8, Effects![Tell<Log>], u8>; 2] = [
///     BoxFn::new(|n| pure(n + 1)),
///     BoxFn::new(|n: u8| tell(Log, n.to_string()).map(move |()| n)),
/// ];
/// let both = stages[0].call(1).bind(|n| stages[1].call(n));
/// assert_eq!(both.listen(Log).run(), (2, "2".to_string()));
/// ```
pub struct BoxFn<'a, T, E, A>(Box<dyn ErasedFn<T, E, A> + 'a>);

trait ErasedFn<T, E, A> {
    fn call_in(&self, argument: T, env: Env<'_, E>) -> Outcome<A>
    where
        E: EffectSet;
}

impl<T, E: EffectSet, M: Computation<Effects: Subset<E>>, F: Fn(T) -> M> ErasedFn<T, E, M::Output> for F {
    fn call_in(&self, argument: T, env: Env<'_, E>) -> Outcome<M::Output> {
        self(argument).run_in(env.narrow())
    }
}

impl<'a, T, E: EffectSet, A> BoxFn<'a, T, E, A> {
    /// Boxes `callback`.
    pub fn new<M>(callback: impl Fn(T) -> M + 'a) -> Self
    where
        M: Computation<Effects: Subset<E>, Output = A>,
    {
        Self(Box::new(callback))
    }

    /// The computation that calls it with `argument`.
    pub fn call(&self, argument: T) -> impl crate::Eff<E, A> {
        super::block::block(move |env| self.0.call_in(argument, env))
    }
}
