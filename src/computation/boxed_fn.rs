//! Callbacks with a type that can be named.

use super::base::Computation;
use crate::index::abort::Outcome;
use crate::index::effect::{EffectSet, Env};
use crate::index::subset::Subset;
use alloc::boxed::Box;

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
        crate::computation::body::block(move |env| self.0.call_in(argument, env))
    }
}
