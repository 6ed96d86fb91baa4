//! Typed errors.

use super::declare::stored_effects;
use super::operation::{Operation, Throw, Unwrap};
use super::storage::Stored;
use super::trap::Trap;
use crate::computation::frame::{Handler, Leave};
use crate::computation::install::{Handleable, Install, Installed};
#[cfg(feature = "async")]
use crate::computation::link::Linker;
use crate::index::abort::Outcome;
use crate::index::declarable::Bare;
use crate::index::effect::Env;
use crate::index::kind;
use crate::index::label::Label;
use crate::index::marker::Uncategorised;
use crate::index::membership::Like;
use crate::set::{HNil, One};
use core::ops::ControlFlow;

stored_effects! {
    /// May stop with the error `L`.
    Raise<L: Label> holds L::Value, key kind::RaiseKey<L::Key>, category Uncategorised, fallback Like<Bare<L>>, aborts true;
}

/// The handler of [`Raise`].
pub trait HandleRaise: Handleable {
    /// Stops the error here. The output becomes `Result<output, error>`.
    ///
    /// State that is handled outside survives the error; state that is handled inside is lost with it.
    ///
    /// ```
    /// # use graded::prelude::*;
    /// label!(Count: u64);
    /// label!(Failure: &'static str);
    /// let work = || put(Count, 1).then(raise(Failure, "stop")).map(|_| ());
    /// assert_eq!(work().catch(Failure).with_state(Count, 0).run(), (Err("stop"), 1));
    /// assert_eq!(work().with_state(Count, 0).catch(Failure).run(), Err("stop"));
    /// ```
    #[inline(always)]
    fn catch<L: Label>(self, _label: L) -> Installed<Self, Catch<L>>
    where
        Self: Install<Catch<L>>,
    {
        self.install(Catch(Trap::new()))
    }
}

impl<M: Handleable> HandleRaise for M {}

/// The handler of [`HandleRaise::catch`].
pub struct Catch<L: Label>(Trap<L::Value>);

impl<L: Label> Handler for Catch<L> {
    type Handles = One<Raise<L>>;
    type Needs = HNil;

    #[inline(always)]
    fn serve<R>(&self, _: Env<'_, HNil>, body: impl FnOnce(Env<'_, Self::Handles>) -> Outcome<R>) -> Outcome<R> {
        self.0.arm(
            #[inline(always)]
            |place| body(Env::one(place)),
        )
    }

    #[cfg(feature = "async")]
    fn link<'h, K: Linker<'h>>(&'h self, _: K::Chain, linker: &mut K) {
        let place = linker.keep(self.0.place());
        linker.serve::<Raise<L>>(place);
        linker.trap::<Raise<L>>(place);
    }
}

impl<L: Label, A> Leave<A> for Catch<L> {
    type Output = Result<A, L::Value>;
    type Catches = typenum::B1;

    #[cfg(feature = "async")]
    fn arrives(&self, abort: crate::index::abort::Abort) {
        self.0.arrives(abort);
    }

    #[inline(always)]
    fn leave(self, outcome: Outcome<A>) -> Outcome<Self::Output> {
        self.0.spring(outcome)
    }
}

/// Returns early to the nearest [`catch`](HandleRaise::catch) of this label. Its output is `!`.
///
/// It is an ordinary return, not a panic: locals drop once, in reverse order.
///
/// ```
/// # use graded::prelude::*;
/// label!(Odd: u32);
///
/// #[effectful(Raise<Odd>)]
/// fn halve(n: u32) -> u32 {
///     if n % 2 == 1 { raise(Odd, n).perform() } else { n / 2 }
/// }
///
/// assert_eq!(halve(3).catch(Odd).run(), Err(3));
/// ```
#[inline(always)]
pub fn raise<L: Label>(_label: L, error: L::Value) -> Operation<Raise<L>, Throw<L::Value>> {
    Operation::new(Throw(error))
}

/// Raises the error of a `Result`, as `?` does in a body with `Raise<L>?`.
///
/// ```
/// use graded::effects::OrRaise;
/// use graded::prelude::*;
///
/// label!(Bad: std::num::ParseIntError);
///
/// let double = |text: &'static str| eff!(move { text.parse::<u8>().or_raise(Bad).perform() * 2 });
/// assert_eq!(double("4").catch(Bad).run(), Ok(8));
/// assert!(double("x").catch(Bad).run().is_err());
/// ```
pub trait OrRaise<A, E>: Sized {
    /// The computation that gives the value, or converts the error with `From` and raises it as `label`.
    ///
    /// ```
    /// # use graded::{effects::OrRaise, prelude::*};
    /// label!(Failure: std::num::ParseIntError);
    /// assert!("many".parse::<u8>().or_raise(Failure).catch(Failure).run().is_err());
    /// ```
    fn or_raise<L: Label<Value: From<E>>>(self, label: L) -> Operation<Raise<L>, Unwrap<A, L::Value>>;
}

impl<A, E> OrRaise<A, E> for Result<A, E> {
    #[inline(always)]
    fn or_raise<L: Label<Value: From<E>>>(self, _label: L) -> Operation<Raise<L>, Unwrap<A, L::Value>> {
        Operation::new(Unwrap(self.map_err(From::from)))
    }
}

/// An effect that `?` can perform.
#[diagnostic::on_unimplemented(message = "`?` cannot raise `{Self}`", note = "the mark goes on a `Raise<..>`")]
pub trait Raises: Stored {}

#[diagnostic::do_not_recommend]
impl<L: Label> Raises for Raise<L> {}

/// An error that `?` can convert to `T`.
#[diagnostic::on_unimplemented(
    message = "this `?` cannot convert `{Self}` to `{T}`, which it raises",
    note = "implement `From<{Self}>` for `{T}`, or use `.map_err(..)`"
)]
pub trait RaisedAs<T>: Into<T> {}

#[diagnostic::do_not_recommend]
impl<E: Into<T>, T> RaisedAs<T> for E {}

/// A `Result`.
#[diagnostic::on_unimplemented(
    message = "this `?` raises, so it needs a `Result`, not `{Self}`",
    note = "give an `Option` an error with `.ok_or(..)`; if this is a computation, write `.perform()?`"
)]
pub trait Fallible {
    /// Its value.
    type Value;
    /// Its error.
    type Error;

    /// Splits it.
    fn split(self) -> ControlFlow<Self::Error, Self::Value>;
}

#[diagnostic::do_not_recommend]
impl<A, E> Fallible for Result<A, E> {
    type Value = A;
    type Error = E;

    #[inline(always)]
    fn split(self) -> ControlFlow<E, A> {
        self.map_or_else(ControlFlow::Break, ControlFlow::Continue)
    }
}

/// The first half of a `?` that raises.
#[inline(always)]
pub fn branch_to_raise<R: Fallible>(result: R) -> ControlFlow<R::Error, R::Value> {
    result.split()
}

/// The second half.
#[inline(always)]
#[track_caller]
pub fn raise_converted<X: Raises, E: RaisedAs<X::Value>>(error: E) -> Operation<X, Throw<X::Value>> {
    Operation::new(Throw(error.into()))
}
