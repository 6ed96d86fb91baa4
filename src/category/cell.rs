//! Mutable cells whose loads and stores are effects.

use super::explicit::{ExplicitEff, Transparent};
use crate::computation::base::Eff;
use crate::computation::frame::{Handler, leave_unchanged};
use crate::computation::install::{Handleable, Install, Installed};
#[cfg(feature = "async")]
use crate::computation::link::Linker;
use crate::effects::cell::ValueCell;
use crate::effects::custom::operation;
use crate::effects::state::State;
use crate::effects::storage::{Storage, reading, writing};
use crate::index::abort::Outcome;
use crate::index::categories::{Ld, Mut};
use crate::index::diagnostics::{Lacking, Nothing};
use crate::index::effect::Env;
use crate::index::exposure::Unconcealable;
use crate::index::kind;
use crate::index::label::Label;
use crate::index::membership::covered_by;
use crate::poly::read_only::ReadOnlyEffect;
use crate::set::member::overlaps;
use crate::set::{HNil, Member, One};
use core::marker::PhantomData;

/// Loads from some [`Tracked<L>`] cell. It fits where [`Ld`] or [`Mut`] is declared.
pub struct Load<L>(PhantomData<fn() -> L>);

/// Stores to, and may load from, some [`Tracked<L>`] cell. It fits where [`Mut`] is declared.
pub struct Store<L>(PhantomData<fn() -> L>);

#[diagnostic::do_not_recommend]
impl<L: Label> Member for Load<L> {
    type Key = kind::CellKey<L::Key>;
}

#[diagnostic::do_not_recommend]
impl<L: Label> Member for Store<L> {
    type Key = kind::CellKey<L::Key>;
}

crate::__marker!([L: Label] Load<L>, Ld, Unconcealable);
crate::__marker!([L: Label] Store<L>, Mut, Unconcealable);

overlaps! {
    <L> Load<L>, Store<L> => Store<L>, [Load<L>], [], B1;
    <L> Store<L>, Load<L> => Store<L>, [Load<L>], [Store<L>], B1;
}

covered_by! {
    <L> Load<L>, Store<L> => Nothing;
    <L> Store<L>, Load<L> => Lacking<Store<L>>;
}

#[diagnostic::do_not_recommend]
impl<L: Label> ReadOnlyEffect for Load<L> {}

/// A shared, mutable value. The label is its type in Hemlock's sense: any number of cells can have it.
///
/// ```
/// # use graded::{category::*, prelude::*};
/// label!(Balance: u64);
///
/// let account = Tracked::new(Balance, 100);
/// let work = eff!({
///     account.store(account.load().perform() - 70).perform();
///     account.update(|balance| *balance += 5).perform();
///     account.inspect(|balance| *balance > 0).perform()
/// });
/// assert!(work.allow::<Effects![Mut]>().run());
/// assert_eq!(account.into_inner(), 35);
/// ```
pub struct Tracked<L: Label>(ValueCell<L::Value>);

impl<L: Label> Tracked<L> {
    /// A cell that holds `value`. Making one has no effect, since nothing else can see it yet.
    pub const fn new(_label: L, value: L::Value) -> Self {
        Self(ValueCell::new(value))
    }

    /// The value. Owning the cell proves that nothing else can observe this.
    pub fn into_inner(self) -> L::Value {
        self.0.into_inner()
    }

    /// Returns a clone of the value.
    #[inline(always)]
    pub fn load(&self) -> impl Eff<One<Load<L>>, L::Value>
    where
        L::Value: Clone,
    {
        self.inspect(Clone::clone)
    }

    /// Returns what `f` makes of the value.
    ///
    /// # Panics
    ///
    /// If `f` stores to the same cell.
    #[inline(always)]
    pub fn inspect<R>(&self, f: impl FnOnce(&L::Value) -> R) -> impl ExplicitEff<One<Load<L>>, HNil, R> {
        operation(|_| Ok(f(&reading(&self.0))))
    }

    /// Replaces the value.
    #[inline(always)]
    pub fn store(&self, value: L::Value) -> impl ExplicitEff<One<Store<L>>, HNil, ()> {
        self.update(|current| *current = value)
    }

    /// Changes the value in place, and returns what `f` returns.
    ///
    /// # Panics
    ///
    /// If `f` uses the same cell.
    #[inline(always)]
    pub fn update<R>(&self, f: impl FnOnce(&mut L::Value) -> R) -> impl ExplicitEff<One<Store<L>>, HNil, R> {
        operation(|_| Ok(f(&mut writing(&self.0))))
    }
}

/// Turns an effect on one variable into an effect on its type.
pub trait InCell: Handleable {
    /// Keeps the variable `L` in `cell`. The index loses `State<L>` and gains [`Store<L>`].
    ///
    /// ```
    /// # use graded::{category::*, prelude::*};
    /// label!(Count: u64);
    ///
    /// let cell = Tracked::new(Count, 1);
    /// modify(Count, |n| *n += 1).in_cell(&cell).allow::<Effects![Mut]>().run();
    /// assert_eq!(cell.into_inner(), 2);
    /// ```
    #[inline(always)]
    fn in_cell<'a, L: Label>(self, cell: &'a Tracked<L>) -> Installed<Self, Celled<'a, L>>
    where
        Self: Install<Celled<'a, L>>,
    {
        self.install(Celled(cell))
    }
}

impl<M: Handleable> InCell for M {}

/// The handler of [`InCell::in_cell`].
pub struct Celled<'a, L: Label>(&'a Tracked<L>);

impl<L: Label> Handler for Celled<'_, L> {
    type Handles = One<State<L>>;
    type Needs = One<Store<L>>;

    #[inline(always)]
    fn serve<R>(&self, _: Env<'_, Self::Needs>, body: impl FnOnce(Env<'_, Self::Handles>) -> Outcome<R>) -> Outcome<R> {
        body(Env::one(&Storage::Cell(&self.0.0)))
    }

    #[cfg(feature = "async")]
    fn link<'h, K: Linker<'h>>(&'h self, _: K::Chain, linker: &mut K) {
        crate::effects::storage::link_place::<State<L>>(Storage::Cell(&self.0.0), linker);
    }
}

leave_unchanged!([L: Label] Celled<'_, L>;);

impl<L: Label> Transparent for Celled<'_, L> {}
