//! A step whose index depends on how it turns out.

use super::rules::Grade;
use super::steps::{Gradable, WithGrade, graded};
use crate::computation::pure::{Pure, pure};
use crate::monad::{Branch, Either, Graded, Sequence, Then};
use core::marker::PhantomData;

/// The computation `M`, whose output is a `Result`. It has the index `I` of the grade `T` if that is `Ok`, and `J` if not.
///
/// All that can be done with it is [`either`](Self::either), so nothing can change the result before it is looked at.
#[must_use = "a step with two outcomes does nothing until you go on from both, with `.either(..)`"]
pub struct Fork<T, I, J, M>(M, PhantomData<fn() -> (T, I, J)>);

/// One outcome of a fork, as a step.
type Taken<T, I, A> = WithGrade<T, I, Pure<A>>;

/// What follows a fork: the callbacks, and the function that chooses one.
pub struct Arms<F, G, R, N>(F, G, fn(F, G, R) -> N);

impl<F, G, R, N> Then<R> for Arms<F, G, R, N> {
    type Next = N;

    #[inline(always)]
    fn resume(self, result: R) -> N {
        (self.2)(self.0, self.1, result)
    }
}

impl<T: Grade, I, J, A, B, M: Gradable<Value = Result<A, B>>> Fork<T, I, J, M> {
    /// Declares that `computation` has the index `I` if it gives `Ok`, and `J` if it gives `Err`.
    #[inline(always)]
    pub fn new(_grade: T, computation: M) -> Self {
        Self(computation, PhantomData)
    }

    /// Goes on with `ok` or with `err`, each from its own index. They then meet, as the branches of an `if` do.
    ///
    /// ```
    /// use graded::instances::grade::{Fork, WithGrade};
    /// use graded::instances::protocol::{Move, Moves};
    /// use graded::prelude::*;
    ///
    /// enum Shut {}
    /// enum Open {}
    ///
    /// let open = Fork::<_, Move<Shut, Open>, Move<Shut, Shut>, _>::new(Moves(()), pure("7".parse::<u8>()));
    /// let shut = |n| WithGrade::<_, Move<Open, Shut>, _>::new(Moves(()), pure(n));
    /// assert_eq!(open.either(shut, |_| pure(0)).release::<Move<Shut, Shut>>(Moves(())).run(), 7);
    /// ```
    #[inline(always)]
    pub fn either<F, G, N, O, L, R, Both, Whole>(self, ok: F, err: G) -> Whole
    where
        F: FnOnce(A) -> N,
        G: FnOnce(B) -> O,
        Taken<T, I, A>: Sequence<N, F, Output = L>,
        Taken<T, J, B>: Sequence<O, G, Output = R>,
        L: Branch<R, Output = Both>,
        R: Graded<Value = L::Value>,
        WithGrade<T, T::Unit, M>: Sequence<Both, Arms<F, G, Result<A, B>, Both>, Output = Whole>,
    {
        let choose = |ok, err, result| {
            L::branch(match result {
                Ok(value) => Either::Left(graded::<T, I, _>(pure(value)).sequence(ok)),
                Err(error) => Either::Right(graded::<T, J, _>(pure(error)).sequence(err)),
            })
        };
        graded::<T, T::Unit, M>(self.0).sequence(Arms(ok, err, choose))
    }
}

crate::computation::unused::is_lazy!([T, I, J, M] Fork<T, I, J, M>);
