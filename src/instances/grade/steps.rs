//! Computations with an index.

use super::rules::{AtMost, GoesAround, Grade};
#[cfg(feature = "alloc")]
use crate::computation::base::BoxEff;
use crate::computation::base::{Composed, Computation, Mapped};
use crate::computation::frame::Leave;
use crate::computation::install::{Handleable, Install};
use crate::computation::monad::Effectful;
use crate::computation::unused::is_lazy;
use crate::monad::{Graded, Subeffect};
use core::marker::PhantomData;

/// An ordinary or an async computation. Another crate's type could take the grade off what it is bound to.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a computation that can have a grade",
    note = "give async work the type `BoxAsync<..>` or `Async<impl Task<Effects = E, Output = A>>`, and not `impl AsyncEff`"
)]
pub trait Gradable: Graded<Monad = Effectful> {}

#[diagnostic::do_not_recommend]
impl<M: Graded<Monad = Effectful> + Handleable> Gradable for M {}

/// The monad of [`WithGrade`]. Its indices are pairs of an index of `T` and an effect set.
pub struct Grading<T>(PhantomData<T>);

/// The computation `M`, with the index `I` of the grade `T`.
///
/// In a signature, `M` is `impl Eff<E, A>` or a `BoxEff`. For async steps it is a `BoxAsync`, or `Async<impl Task<Effects = E, Output = A>>`.
#[must_use = "a graded computation does nothing until you release and run it; in a `for` of `do_!`, write `_ <- step;`"]
pub struct WithGrade<T, I, M>(pub(in crate::instances) M, PhantomData<fn() -> (T, I)>);

#[inline(always)]
pub(in crate::instances) fn graded<T, I, M>(computation: M) -> WithGrade<T, I, M> {
    WithGrade(computation, PhantomData)
}

impl<T: Grade, I, M> WithGrade<T, I, M> {
    /// Declares that `computation` has the index `I`.
    ///
    /// ```
    /// # use graded::{instances::{cost::*, grade::*, protocol::*}, prelude::*, typenum::*};
    /// let call = WithGrade::<_, U3, _>::new(Cost(()), pure("reply"));
    /// assert_eq!(call.release::<U3>(Cost(())).run(), "reply");
    /// ```
    #[inline(always)]
    pub fn new(_grade: T, computation: M) -> Self
    where
        M: Gradable,
    {
        graded(computation)
    }

    /// The computation. It compiles only if its index is within `Limit`.
    ///
    /// ```
    /// # use graded::{instances::{cost::*, grade::*, protocol::*}, prelude::*, typenum::*};
    /// assert_eq!(tick(7).release::<U5>(Cost(())).run(), 7);
    /// ```
    #[inline(always)]
    pub fn release<Limit>(self, _grade: T) -> M
    where
        T: AtMost<I, Limit>,
    {
        self.0
    }

    /// The same computation at the larger index `J` and the larger effect set `E`. Rustc infers both from a return type.
    ///
    /// ```
    /// # use graded::{instances::{cost::*, grade::*, protocol::*}, prelude::*, typenum::*};
    /// label!(Port: u16);
    ///
    /// fn at_most_three() -> WithGrade<Cost, U3, impl Eff<Effects![Ask<Port>], u8>> {
    ///     tick(7).sub::<U3, Effects![Ask<Port>]>()
    /// }
    /// ```
    #[inline(always)]
    pub fn sub<J, E>(self) -> WithGrade<T, J, <Effectful as Subeffect<M, E>>::Output>
    where
        T: AtMost<I, J>,
        M: Gradable,
        Effectful: Subeffect<M, E>,
    {
        graded(Effectful::sub(self.0))
    }

    /// The same computation, in the pair of this grade and `U`.
    ///
    /// ```
    /// # use graded::{instances::{cost::*, grade::*, protocol::*}, prelude::*, typenum::*};
    /// let both: WithGrade<(Cost, Moves<()>), (U1, Stay), _> = tick(7).beside::<Moves<()>>();
    /// let costed = both.swap().release_first::<Stay>(Moves(()));
    /// assert_eq!(costed.release::<U1>(Cost(())).run(), 7);
    /// ```
    #[inline(always)]
    pub fn beside<U: Grade>(self) -> WithGrade<(T, U), (I, U::Unit), M> {
        graded(self.0)
    }
}

impl<T: Grade, U: Grade, I, J, M> WithGrade<(T, U), (I, J), M> {
    /// The same computation, with its two grades in the other order.
    ///
    /// ```
    /// # use graded::{instances::{cost::*, grade::*, protocol::*}, prelude::*, typenum::*};
    /// let _: WithGrade<(Moves<()>, Cost), (Stay, U1), _> = tick(()).beside::<Moves<()>>().swap();
    /// ```
    #[inline(always)]
    pub fn swap(self) -> WithGrade<(U, T), (J, I), M> {
        graded(self.0)
    }

    /// As [`release`](Self::release), for the first grade alone.
    ///
    /// ```
    /// # use graded::{instances::{cost::*, grade::*, protocol::*}, prelude::*, typenum::*};
    /// let moving: WithGrade<Moves<()>, Stay, _> = tick(7).beside::<Moves<()>>().release_first::<U1>(Cost(()));
    /// assert_eq!(moving.release::<Stay>(Moves(())).run(), 7);
    /// ```
    #[inline(always)]
    pub fn release_first<Limit>(self, _grade: T) -> WithGrade<U, J, M>
    where
        T: AtMost<I, Limit>,
    {
        graded(self.0)
    }
}

impl<T, I, M> WithGrade<T, I, M> {
    /// The same index, on what `f` makes of the computation. `f` must not run it twice, or stop its aborts.
    #[inline(always)]
    pub(crate) fn rewrap<N>(self, f: impl FnOnce(M) -> N) -> WithGrade<T, I, N> {
        graded(f(self.0))
    }
}

impl<T, I, M: Computation> WithGrade<T, I, M> {
    /// Applies a plain function to the output.
    ///
    /// ```
    /// # use graded::{instances::{cost::*, grade::*, protocol::*}, prelude::*, typenum::*};
    /// assert_eq!(tick(7).map(|n| n + 1).release::<U1>(Cost(())).run(), 8);
    /// ```
    #[inline(always)]
    pub fn map<B, F: FnOnce(M::Output) -> B>(self, f: F) -> WithGrade<T, I, Composed<Mapped<M, F>, M::Effects, B>> {
        self.rewrap(|work| work.map(f))
    }

    /// Moves the computation to the heap, which gives it a type that can be named, and allows recursion.
    ///
    /// ```
    /// # use graded::{instances::{cost::*, grade::*, protocol::*}, prelude::*, typenum::*};
    /// let steps: Vec<WithGrade<Cost, U1, BoxEff<'_, Effects![], u8>>> = vec![tick(1).boxed(), tick(1).map(|n| n + 1).boxed()];
    /// ```
    #[cfg(feature = "alloc")]
    pub fn boxed<'a>(self) -> WithGrade<T, I, BoxEff<'a, M::Effects, M::Output>>
    where
        M: 'a,
    {
        self.rewrap(M::boxed)
    }
}

is_lazy!([T, I, M] WithGrade<T, I, M>);

#[diagnostic::do_not_recommend]
impl<T, I, M: Handleable> Handleable for WithGrade<T, I, M> {
    type Index = M::Index;
    type Value = M::Value;
}

impl<T, I, M: Handleable + Install<F>, F: Leave<M::Value, Catches: GoesAround<T>>> Install<F> for WithGrade<T, I, M> {
    type Output = WithGrade<T, I, M::Output>;

    #[inline(always)]
    fn install(self, frame: F) -> Self::Output {
        self.rewrap(|work| work.install(frame))
    }
}
