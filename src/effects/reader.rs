//! Read-only parameters.

use super::declare::stored_effects;
use super::operation::{Fetch, Look, Operation};
use super::storage::Storage;
use crate::computation::closure::NeverAborts;
use crate::computation::frame::{Handler, leave_unchanged};
use crate::computation::install::{Handleable, Install, Installed};
#[cfg(feature = "async")]
use crate::computation::link::Linker;
use crate::effects::cell::ValueCell;
use crate::index::abort::Outcome;
use crate::index::declarable::Bare;
use crate::index::effect::Env;
use crate::index::kind;
use crate::index::label::Label;
use crate::index::marker::Uncategorised;
use crate::index::membership::Like;
use crate::set::{HNil, One};
use core::cell::{Cell, OnceCell};

stored_effects! {
    /// Reads the parameter `L`, which nothing can change while it is in scope.
    Ask<L: Label> holds L::Value, key kind::AskKey<L::Key>, category Uncategorised, fallback Like<Bare<L>>;
}

/// The handlers of [`Ask`].
pub trait HandleAsk: Handleable {
    /// Answers every question about the parameter with `value`.
    ///
    /// ```
    /// # use graded::prelude::*;
    /// label!(Port: u16);
    ///
    /// assert_eq!(ask(Port).provide(Port, 80).run(), 80);
    /// ```
    #[inline(always)]
    fn provide<L: Label>(self, _label: L, value: L::Value) -> Installed<Self, Provided<L>>
    where
        Self: Install<Provided<L>>,
    {
        self.install(Provided(ValueCell::new(value)))
    }

    /// Answers with what `f` makes of the value outside, so the index gains or keeps `Ask<L>`.
    ///
    /// ```
    /// # use graded::prelude::*;
    /// label!(Depth: u8);
    /// let both = ask(Depth).local(Depth, |depth| depth + 1).bind(|inner| asks(Depth, move |outer| (inner, *outer)));
    /// assert_eq!(both.provide(Depth, 0).run(), (1, 0));
    /// ```
    #[inline(always)]
    fn local<L: Label, F>(self, _label: L, f: F) -> Installed<Self, Local<L, F>>
    where
        F: FnOnce(&L::Value) -> L::Value,
        Self: Install<Local<L, F>>,
    {
        self.install(Local { derive: Cell::new(Some(f)), value: OnceCell::new() })
    }
}

impl<M: Handleable> HandleAsk for M {}

/// The handler of [`HandleAsk::provide`].
pub struct Provided<L: Label>(ValueCell<L::Value>);

impl<L: Label> Handler for Provided<L> {
    type Handles = One<Ask<L>>;
    type Needs = HNil;

    #[inline(always)]
    fn serve<R>(&self, _: Env<'_, HNil>, body: impl FnOnce(Env<'_, Self::Handles>) -> Outcome<R>) -> Outcome<R> {
        body(Env::one(&Storage::Cell(&self.0)))
    }

    #[cfg(feature = "async")]
    fn link<'h, K: Linker<'h>>(&'h self, _: K::Chain, linker: &mut K) {
        crate::effects::storage::link_place::<Ask<L>>(Storage::Cell(&self.0), linker);
    }
}

/// The handler of [`HandleAsk::local`]. It derives its value when it is first entered.
pub struct Local<L: Label, F> {
    derive: Cell<Option<F>>,
    value: OnceCell<ValueCell<L::Value>>,
}

impl<L: Label, F: FnOnce(&L::Value) -> L::Value> Local<L, F> {
    /// The value. There is none if deriving it has panicked.
    #[inline(always)]
    fn derived(&self, outer: Env<'_, One<Ask<L>>>) -> Option<&ValueCell<L::Value>> {
        let Some(derive) = self.derive.take() else { return self.value.get() };
        let value = outer.only().read(derive);
        Some(self.value.get_or_init(|| ValueCell::new(value)))
    }
}

impl<L: Label, F: FnOnce(&L::Value) -> L::Value> Handler for Local<L, F> {
    type Handles = One<Ask<L>>;
    type Needs = One<Ask<L>>;

    #[inline(always)]
    fn serve<R>(
        &self,
        outer: Env<'_, Self::Needs>,
        body: impl FnOnce(Env<'_, Self::Handles>) -> Outcome<R>,
    ) -> Outcome<R> {
        body(Env::one(&Storage::Cell(self.derived(outer).expect("the first entry derived the value"))))
    }

    #[cfg(feature = "async")]
    fn link<'h, K: Linker<'h>>(&'h self, outer: K::Chain, linker: &mut K) {
        if let Some(value) = self.derived(crate::EffectSet::gather(outer)) {
            crate::effects::storage::link_place::<Ask<L>>(Storage::Cell(value), linker);
        }
    }
}

leave_unchanged! {
    [L: Label] Provided<L>;
    [L: Label, F] Local<L, F>;
}

/// Returns a clone of the parameter.
///
/// ```
/// # use graded::prelude::*;
/// label!(Port: u16);
///
/// #[effectful(Ask<Port>)]
/// fn address() -> String {
///     format!("localhost:{}", ask(Port).perform())
/// }
///
/// assert_eq!(address().provide(Port, 80).run(), "localhost:80");
/// ```
#[inline(always)]
pub fn ask<L: Label<Value: Clone>>(_label: L) -> Operation<Ask<L>, Fetch> {
    Operation::new(Fetch)
}

/// Returns what `f` makes of the parameter, which need not be `Clone`.
///
/// ```
/// # use graded::prelude::*;
/// label!(Name: String);
///
/// assert_eq!(asks(Name, String::len).provide(Name, "Ada".into()).run(), 3);
/// ```
#[inline(always)]
pub fn asks<L: Label, R, F: FnOnce(&L::Value) -> R>(_label: L, f: F) -> Operation<Ask<L>, Look<F>> {
    Operation::new(Look(f))
}

#[diagnostic::do_not_recommend]
impl<L> NeverAborts for Ask<L> {}
