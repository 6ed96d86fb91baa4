//! State whose type changes from step to step, from the authors' `effect-monad` library. Steps may have effects too.
//!
//! ```
//! use graded::instances::typestate::{get, modify, put};
//! use graded::prelude::{Computation, do_};
//!
//! let spell = do_! {
//!     modify(|n: u8| n + 1);
//!     n <- get::<u8>();
//!     put(n.to_string())
//! };
//! assert_eq!(spell.starting_from(6).run(), ((), "7".to_string()));
//! ```
//!
//! In the extensible form the state is a [`Record`], and a step says only which field it needs. `examples/safe_files.rs`
//! keeps its open files there.

use super::grade::rules::GoesAround;
use super::protocol::{Agrees, Move, Moves, Stay};
use crate::computation::base::{Composed, Computation, Eff};
use crate::computation::frame::{Frame, Leave};
use crate::computation::install::{Handleable, Install};
use crate::computation::lift::{Lift, TakesSteps};
use crate::computation::pure::{Pure, pure};
use crate::index::abort::Outcome;
use crate::index::combine::Unionable;
use crate::index::effect::{EffectSet, Env};
use crate::index::label::Label;
use crate::index::subset::Subset;
use crate::monad::{Bind, Either, Graded, GradedMonad, Join, Plus, Subeffect, Then};
use crate::record::{Insert, Record, Take};
use crate::set::HNil;
use core::ops::ControlFlow;
use threading::{Ends, Threads, UsableAt};

mod threading;

/// The monad of [`Changing`]. Its indices are pairs of a [`Move`] or [`Stay`], and an effect set.
pub enum Changes {}

/// A computation with the effects `E` and the output `A`, which changes the state's type as `I` says.
///
/// `P` is what it is made of. In a signature, write `impl Sized` for it.
#[must_use = "this does nothing until you give it a state and run it"]
pub struct Changing<I: Ends, E: EffectSet, A, P> {
    parts: P,
    step: fn(P, I::Before, Env<'_, E>) -> Outcome<(A, I::After)>,
}

impl<I: Ends, E: EffectSet, A, P> Changing<I, E, A, P> {
    #[inline(always)]
    fn apply(self, state: I::Before, env: Env<'_, E>) -> Outcome<(A, I::After)> {
        (self.step)(self.parts, state, env)
    }
}

impl<I: Ends, E: EffectSet, A, P> Changing<I, E, A, P> {
    /// Applies a plain function to the output.
    ///
    /// ```
    /// # use graded::{instances::typestate::*, prelude::Computation};
    /// assert_eq!(get::<u8>().map(|n| n + 1).starting_from(6).run(), (7, 6));
    /// ```
    #[inline(always)]
    pub fn map<B>(self, f: impl FnOnce(A) -> B) -> Changing<I, E, B, impl Sized> {
        Changing {
            parts: (self, f),
            step: |(inner, f), state, env| inner.apply(state, env).map(|(value, state)| (f(value), state)),
        }
    }
}

impl<S, T, E: EffectSet, A, P> Changing<Move<S, T>, E, A, P> {
    /// The computation that starts in `state`, and gives its output and the last state.
    ///
    /// ```
    /// # use graded::{instances::typestate::*, prelude::Computation};
    /// assert_eq!(modify(|n: u8| n.to_string()).starting_from(6).run().1, "6");
    /// ```
    #[inline(always)]
    pub fn starting_from(self, state: S) -> impl Eff<E, (A, T)> {
        Composed::new((self, state), |(changing, state), env| changing.apply(state, env))
    }
}

/// The step that gives the state to `f`, whose computation gives an output and the next state.
///
/// ```
/// # use graded::{instances::typestate::*, prelude::{Computation, label, pure}, record};
/// assert_eq!(change(|n: u8| pure((n + 1, n.to_string()))).starting_from(6).run(), (7, "6".to_string()));
/// ```
#[inline(always)]
pub fn change<S, T, A, M: Computation<Output = (A, T)>, F: FnOnce(S) -> M>(
    f: F,
) -> Changing<Move<S, T>, M::Effects, A, F> {
    Changing { parts: f, step: |f, state, env| f(state).run_in(env) }
}

/// A clone of the state.
///
/// ```
/// # use graded::{instances::typestate::*, prelude::{Computation, label, pure}, record};
/// assert_eq!(get::<u8>().starting_from(6).run(), (6, 6));
/// ```
#[inline(always)]
pub fn get<S: Clone>() -> Changing<Move<S, S>, HNil, S, impl Sized> {
    change(|state: S| pure((state.clone(), state)))
}

/// Replaces the state, whatever type it had.
///
/// ```
/// # use graded::{instances::typestate::*, prelude::{Computation, label, pure}, record};
/// assert_eq!(put("text").starting_from(6).run(), ((), "text"));
/// ```
#[inline(always)]
pub fn put<S, T>(value: T) -> Changing<Move<S, T>, HNil, (), impl Sized> {
    modify(|_| value)
}

/// Replaces the state with what `f` makes of it.
///
/// ```
/// # use graded::{instances::typestate::*, prelude::{Computation, label, pure}, record};
/// assert_eq!(modify(|n: u8| n > 0).starting_from(6).run(), ((), true));
/// ```
#[inline(always)]
pub fn modify<S, T>(f: impl FnOnce(S) -> T) -> Changing<Move<S, T>, HNil, (), impl Sized> {
    change(|state| pure(((), f(state))))
}

/// Adds a field, which the state must lack.
///
/// ```
/// # use graded::{instances::typestate::*, prelude::{Computation, label, pure}, record};
/// label!(Count: u8);
/// assert_eq!(insert(Count, 1).starting_from(record![]).run().1, record![Count = 1]);
/// ```
#[inline(always)]
pub fn insert<L: Label, S: Insert<L, L::Value, Out = T>, T>(
    label: L,
    value: L::Value,
) -> Changing<Move<Record<S>, Record<T>>, HNil, (), impl Sized> {
    modify(move |fields: Record<S>| fields.with(label, value))
}

/// Takes a field out of the state.
///
/// ```
/// # use graded::{instances::typestate::*, prelude::{Computation, label, pure}, record};
/// label!(Count: u8);
/// assert_eq!(remove(Count).starting_from(record![Count = 1]).run().0, 1);
/// ```
#[inline(always)]
pub fn remove<L: Label, S: Take<L, Value = L::Value, Rest = T>, T>(
    label: L,
) -> Changing<Move<Record<S>, Record<T>>, HNil, L::Value, impl Sized> {
    change(move |fields: Record<S>| pure(fields.take(label)))
}

/// The fields `Self` have one for `L`.
pub trait Has<L: Label>: Take<L, Value = L::Value, Rest: Insert<L, L::Value, Out = Self>> {}

impl<L: Label, S: Take<L, Value = L::Value, Rest: Insert<L, L::Value, Out = S>>> Has<L> for S {}

/// As [`change`], for one field, which keeps its type.
///
/// ```
/// # use graded::{instances::typestate::*, prelude::{Computation, label, pure}, record};
/// label!(Count: u8);
/// assert_eq!(with_field(Count, |n| pure(((), n + 1))).starting_from(record![Count = 1]).run().1, record![Count = 2]);
/// ```
#[inline(always)]
pub fn with_field<L: Label, S: Has<L>, A, M: Computation<Output = (A, L::Value)>>(
    label: L,
    f: impl FnOnce(L::Value) -> M,
) -> Changing<Move<Record<S>, Record<S>>, M::Effects, A, impl Sized> {
    change(move |fields: Record<S>| {
        let (value, rest) = fields.take(label);
        f(value).map(move |(output, value)| (output, rest.with(label, value)))
    })
}

/// Runs what `round` makes until that breaks. Each round leaves the state's type as it was.
///
/// ```
/// # use graded::{instances::typestate::*, prelude::{Computation, label, pure}, record};
/// use std::ops::ControlFlow::{Break, Continue};
///
/// let round = || change(|n: u8| pure((if n > 9 { Break(n) } else { Continue(()) }, n * 2)));
/// assert_eq!(repeat(round).starting_from(1).run(), (16, 32));
/// ```
#[inline(always)]
pub fn repeat<S, T: threading::Becomes<S>, E: EffectSet, A, P>(
    round: impl FnMut() -> Changing<Move<S, T>, E, ControlFlow<A>, P>,
) -> Changing<Move<S, S>, E, A, impl Sized> {
    Changing {
        parts: round,
        step: |mut round, mut state, env| loop {
            match round().apply(state, env)? {
                (ControlFlow::Break(output), last) => return Ok((output, last.same())),
                (ControlFlow::Continue(()), next) => state = next.same(),
            }
        },
    }
}

#[diagnostic::do_not_recommend]
impl<I: Ends, E: EffectSet, A, P> Graded for Changing<I, E, A, P> {
    type Monad = Changes;
    type Index = (I, E);
    type Value = A;
}

impl GradedMonad for Changes {
    type Unit = (Stay, HNil);
    type Pure<A> = Changing<Stay, HNil, A, Pure<A>>;

    #[inline(always)]
    fn pure<A>(value: A) -> Self::Pure<A> {
        Self::lift(pure(value))
    }
}

impl TakesSteps for Changes {}

impl<M: Computation> Lift<M> for Changes {
    type Lifted = Changing<Stay, M::Effects, M::Output, M>;

    #[inline(always)]
    fn lift(computation: M) -> Self::Lifted {
        Changing { parts: computation, step: |computation, (), env| Ok((computation.run_in(env)?, ())) }
    }
}

impl<I: Threads<J>, J: Ends, E: Unionable<F>, F: EffectSet> Plus<(I, E), (J, F)> for Changes {
    type Sum = (I::Sum, E::Union);
}

impl<I: Threads<J>, J: Ends, E: Unionable<F>, F: EffectSet, A, B, P, Q, K>
    Bind<Changing<I, E, A, P>, Changing<J, F, B, Q>, K> for Changes
where
    K: Then<A, Next = Changing<J, F, B, Q>>,
{
    type Output = Changing<I::Sum, E::Union, B, (Changing<I, E, A, P>, K)>;

    #[inline(always)]
    fn bind(first: Changing<I, E, A, P>, rest: K) -> Self::Output {
        Changing {
            parts: (first, rest),
            step: |(first, rest), state, env| {
                let (left, right) = E::halves(env);
                I::thread(
                    state,
                    |state| first.apply(state, left),
                    |value, state| rest.resume(value).apply(state, right),
                )
            },
        }
    }
}

impl<I: Agrees<J, Both: Ends> + UsableAt<I::Both>, J: UsableAt<I::Both>, E: Unionable<F>, F: EffectSet, A, P, Q>
    Join<Changing<I, E, A, P>, Changing<J, F, A, Q>> for Changes
{
    type Output = Changing<I::Both, E::Union, A, Either<Changing<I, E, A, P>, Changing<J, F, A, Q>>>;

    #[inline(always)]
    fn join(chosen: Either<Changing<I, E, A, P>, Changing<J, F, A, Q>>) -> Self::Output {
        Changing {
            parts: chosen,
            step: |chosen, state, env| match (chosen, E::halves(env)) {
                (Either::Left(left), (env, _)) => I::fit(state, |state| left.apply(state, env)),
                (Either::Right(right), (_, env)) => J::fit(state, |state| right.apply(state, env)),
            },
        }
    }
}

impl<I: UsableAt<J>, J: Ends, E: Subset<F>, F: EffectSet, A, P> Subeffect<Changing<I, E, A, P>, (J, F)> for Changes {
    type Output = Changing<J, F, A, Changing<I, E, A, P>>;

    #[inline(always)]
    fn sub(computation: Changing<I, E, A, P>) -> Self::Output {
        Changing {
            parts: computation,
            step: |inner, state, env| I::fit(state, |state| inner.apply(state, env.narrow())),
        }
    }
}

crate::computation::unused::is_lazy!([I: Ends, E: EffectSet, A, P] Changing<I, E, A, P>);

#[diagnostic::do_not_recommend]
impl<I: Ends, E: EffectSet, A, P> Handleable for Changing<I, E, A, P> {
    type Index = E;
    type Value = A;
}

/// An abort drops the state, so no frame may stop one.
impl<I: Ends, E: EffectSet, A, P, F: Frame<E> + Leave<A, Catches: GoesAround<Moves<()>>>> Install<F>
    for Changing<I, E, A, P>
{
    type Output = Changing<I, F::Effects, F::Output, (Self, F)>;

    #[inline(always)]
    fn install(self, frame: F) -> Self::Output {
        Changing {
            parts: (self, frame),
            step: |(inner, frame), state, env| {
                let (value, state) = frame.enter(env, |env| inner.apply(state, env))?;
                Ok((frame.leave(Ok(value))?, state))
            },
        }
    }
}
