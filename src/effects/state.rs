//! Mutable variables.

use super::declare::stored_effects;
use super::operation::{Assign, Change, Fetch, Look, Operation};
use super::storage::{Storage, Stored};
use crate::computation::closure::NeverAborts;
use crate::computation::frame::{Handler, Leave, leave_unchanged};
use crate::computation::install::{Handleable, Install, Installed};
#[cfg(feature = "async")]
use crate::computation::link::Linker;
use crate::effects::cell::ValueCell;
use crate::index::abort::Outcome;
use crate::index::categories::{Ld, Mut};
use crate::index::declarable::Bare;
use crate::index::diagnostics::{Lacking, Nothing};
use crate::index::effect::Env;
use crate::index::kind;
use crate::index::label::Label;
use crate::index::membership::{Like, covered_by};
use crate::set::member::overlaps;
use crate::set::{HNil, One};

stored_effects! {
    /// Reads the variable `L`.
    Get<L: Label> holds L::Value, key kind::StateKey<L::Key>, category Ld, fallback Like<Bare<L>>;
    /// Overwrites the variable `L`.
    Put<L: Label> holds L::Value, key kind::StateKey<L::Key>, category Mut, fallback Like<Bare<L>>;
    /// Reads and writes the variable `L`: the union of [`Get`] and [`Put`].
    State<L: Label> holds L::Value, key kind::StateKey<L::Key>, category Mut, fallback Like<Bare<L>>;
}

overlaps! {
    <L> Get<L>, Put<L> => State<L>, [], [Get<L>], B0;
    <L> Put<L>, Get<L> => State<L>, [], [Put<L>], B0;
    <L> Get<L>, State<L> => State<L>, [Get<L>], [], B1;
    <L> Put<L>, State<L> => State<L>, [Put<L>], [], B1;
    <L> State<L>, Get<L> => State<L>, [Get<L>], [Put<L>], B1;
    <L> State<L>, Put<L> => State<L>, [Put<L>], [Get<L>], B1;
}

covered_by! {
    <L> Get<L>, State<L> => Nothing;
    <L> Put<L>, State<L> => Nothing;
    <L> Get<L>, Put<L> => Lacking<Get<L>>;
    <L> Put<L>, Get<L> => Lacking<Put<L>>;
    <L> State<L>, Get<L> => Lacking<State<L>>;
    <L> State<L>, Put<L> => Lacking<State<L>>;
}

/// The handlers of [`Get`], [`Put`] and [`State`].
pub trait HandleState: Handleable {
    /// Starts the variable at `initial`. The output becomes `(output, final value)`.
    ///
    /// ```
    /// # use graded::prelude::*;
    /// label!(Names: Vec<String>);
    /// let add = modify(Names, |names| { names.push("Ada".into()); names.len() });
    /// assert_eq!(add.with_state(Names, vec![]).run(), (1, vec!["Ada".to_string()]));
    /// ```
    #[inline(always)]
    fn with_state<L: Label>(self, _label: L, initial: L::Value) -> Installed<Self, Owned<State<L>>>
    where
        Self: Install<Owned<State<L>>>,
    {
        self.install(Owned::new(initial))
    }

    /// Keeps the variable in `value`, where it also survives an abort. The output is unchanged.
    ///
    /// Each operation costs an indirect call where the optimiser cannot see this handler.
    ///
    /// ```
    /// # use graded::prelude::*;
    /// label!(Count: u64);
    ///
    /// let mut count = 1;
    /// modify(Count, |n| *n += 1).with_state_mut(Count, &mut count).run();
    /// assert_eq!(count, 2);
    /// ```
    #[inline(always)]
    fn with_state_mut<'a, L: Label>(self, _label: L, value: &'a mut L::Value) -> Installed<Self, Borrowed<'a, L>>
    where
        Self: Install<Borrowed<'a, L>>,
    {
        self.install(Borrowed(ValueCell::new(value)))
    }
}

impl<M: Handleable> HandleState for M {}

/// A handler that owns the value behind `X`, and hands it back at the end.
pub struct Owned<X: Stored>(ValueCell<X::Value>);

impl<X: Stored> Owned<X> {
    #[inline(always)]
    pub(crate) fn new(value: X::Value) -> Self {
        Self(ValueCell::new(value))
    }
}

impl<X: Stored> Handler for Owned<X> {
    type Handles = One<X>;
    type Needs = HNil;

    #[inline(always)]
    fn serve<R>(&self, _: Env<'_, HNil>, body: impl FnOnce(Env<'_, One<X>>) -> Outcome<R>) -> Outcome<R> {
        body(Env::one(X::evidence(&Storage::Cell(&self.0))))
    }

    #[cfg(feature = "async")]
    fn link<'h, K: Linker<'h>>(&'h self, _: K::Chain, linker: &mut K) {
        crate::effects::storage::link_place::<X>(Storage::Cell(&self.0), linker);
    }
}

impl<X: Stored, A> Leave<A> for Owned<X> {
    type Output = (A, X::Value);
    type Catches = typenum::B0;

    #[inline(always)]
    fn leave(self, outcome: Outcome<A>) -> Outcome<Self::Output> {
        Ok((outcome?, self.0.into_inner()))
    }
}

/// The handler of [`HandleState::with_state_mut`].
pub struct Borrowed<'a, L: Label>(ValueCell<&'a mut L::Value>);

impl<L: Label> Handler for Borrowed<'_, L> {
    type Handles = One<State<L>>;
    type Needs = HNil;

    #[inline(always)]
    fn serve<R>(&self, _: Env<'_, HNil>, body: impl FnOnce(Env<'_, Self::Handles>) -> Outcome<R>) -> Outcome<R> {
        body(Env::one(&Storage::Callers(&self.0)))
    }

    #[cfg(feature = "async")]
    fn link<'h, K: Linker<'h>>(&'h self, _: K::Chain, linker: &mut K) {
        crate::effects::storage::link_place::<State<L>>(Storage::Callers(&self.0), linker);
    }
}

leave_unchanged!([L: Label] Borrowed<'_, L>;);

/// Returns a clone of the variable.
///
/// ```
/// # use graded::prelude::*;
/// label!(Count: u64);
///
/// #[effectful(Get<Count>)]
/// fn doubled() -> u64 {
///     get(Count).perform() * 2
/// }
///
/// assert_eq!(doubled().with_state(Count, 4).run(), (8, 4));
/// ```
#[inline(always)]
pub fn get<L: Label<Value: Clone>>(_label: L) -> Operation<Get<L>, Fetch> {
    Operation::new(Fetch)
}

/// Returns what `f` makes of the variable, which need not be `Clone`.
///
/// ```
/// # use graded::prelude::*;
/// label!(Names: Vec<&'static str>);
///
/// assert_eq!(inspect(Names, Vec::len).with_state(Names, vec!["Ada"]).run().0, 1);
/// ```
///
/// # Panics
///
/// If `f` writes the same variable, through a function that it performs.
#[inline(always)]
pub fn inspect<L: Label, R, F: FnOnce(&L::Value) -> R>(_label: L, f: F) -> Operation<Get<L>, Look<F>> {
    Operation::new(Look(f))
}

/// Replaces the variable.
///
/// ```
/// # use graded::prelude::*;
/// label!(Count: u64);
///
/// #[effectful(Put<Count>)]
/// fn reset() {
///     put(Count, 0).perform();
/// }
///
/// assert_eq!(reset().with_state(Count, 4).run(), ((), 0));
/// ```
#[inline(always)]
pub fn put<L: Label>(_label: L, value: L::Value) -> Operation<Put<L>, Assign<L::Value>> {
    Operation::new(Assign(value))
}

/// Changes the variable in place, and returns what `f` returns.
///
/// ```
/// # use graded::prelude::*;
/// label!(Stack: Vec<u8>);
///
/// #[effectful(State<Stack>)]
/// fn pop() -> Option<u8> {
///     modify(Stack, |stack| stack.pop()).perform()
/// }
///
/// assert_eq!(pop().with_state(Stack, vec![1, 2]).run(), (Some(2), vec![1]));
/// ```
///
/// # Panics
///
/// If `f` uses the same variable, through a function that it performs. Use the argument of `f`.
#[inline(always)]
pub fn modify<L: Label, R, F: FnOnce(&mut L::Value) -> R>(_label: L, f: F) -> Operation<State<L>, Change<F>> {
    Operation::new(Change(f))
}

#[diagnostic::do_not_recommend]
impl<L> NeverAborts for Get<L> {}

#[diagnostic::do_not_recommend]
impl<L> NeverAborts for Put<L> {}

#[diagnostic::do_not_recommend]
impl<L> NeverAborts for State<L> {}
