//! The evidence of the built-in effects: a place that holds a value.

#[cfg(feature = "async")]
use crate::computation::link::Linker;
use crate::effects::cell::ValueCell;
use crate::index::abort::Abort;
use crate::index::visit::{Visit, Visited};
use core::cell::{Cell, Ref, RefMut};

/// Where a variable lives. Evidence is a reference to one, so it takes one word.
pub enum Storage<'h, T> {
    /// A cell that the handler owns. This is the fast path.
    Cell(&'h ValueCell<T>),
    /// A variable of the caller's. Evidence is covariant and a cell with a `&mut` is not, so this takes an indirect call.
    Callers(&'h dyn LentVariable<T>),
    /// Anything else, at the cost of two.
    Indirect(&'h dyn Indirect<T>),
}

/// A variable that is not a plain cell. Each supports what the effects that it serves can ask.
///
/// Only `throw` aborts, so the optimiser can drop the checks from code that uses just state.
pub trait Indirect<T> {
    /// Calls `visit` once with the value.
    fn read(&self, _visit: &mut dyn FnMut(&T)) {
        unreachable!("the index allows no read of this variable")
    }

    /// Calls `visit` once with the value, to change it.
    fn update(&self, _visit: &mut dyn FnMut(&mut T)) {
        unreachable!("the index allows no update of this variable")
    }

    /// Replaces the value.
    fn write(&self, _value: T) {
        unreachable!("the index allows no write to this variable")
    }

    /// Leaves `value` for the slot's owner, and returns the abort that leads there.
    fn throw(&self, _value: T) -> Abort {
        unreachable!("the index allows no abort to this variable")
    }

    /// Takes back the value that was thrown, if `abort` leads here.
    fn reclaim(&self, _abort: Abort) -> Option<T> {
        None
    }

    /// Whether it stands for a variable outside a continuation.
    fn is_relayed(&self) -> bool {
        false
    }

    /// Answers a request to park a value, or to throw a parked one.
    fn visit(&self, _visit: &mut Visit<'_>) -> Visited {
        Visited::Continue(())
    }
}

impl<T> Storage<'_, T> {
    #[inline(always)]
    pub(crate) fn read<R>(&self, f: impl FnOnce(&T) -> R) -> R {
        match self {
            Self::Cell(cell) => f(&reading(cell)),
            _ => self.read_far(f),
        }
    }

    #[inline(always)]
    pub(crate) fn update<R>(&self, f: impl FnOnce(&mut T) -> R) -> R {
        match self {
            Self::Cell(cell) => f(&mut writing(cell)),
            _ => self.update_far(f),
        }
    }

    #[inline(always)]
    pub(crate) fn write(&self, value: T) {
        match self {
            Self::Cell(cell) => drop(replace(cell, value)),
            _ => self.write_far(value),
        }
    }

    #[inline(always)]
    pub(crate) fn throw(&self, value: T) -> Abort {
        match self {
            Self::Cell(_) | Self::Callers(_) => unreachable!("the index allows no abort to this variable"),
            Self::Indirect(slot) => slot.throw(value),
        }
    }

    #[inline]
    pub(crate) fn reclaim(&self, abort: Abort) -> Option<T> {
        match self {
            Self::Cell(_) | Self::Callers(_) => None,
            Self::Indirect(slot) => slot.reclaim(abort),
        }
    }

    /// Answers for a place that may be thrown to.
    ///
    /// A sheltered value is thrown anew, so after a pause it goes to the handler that is there by then.
    #[inline]
    pub(crate) fn visit(&self, visit: &mut Visit<'_>) -> Visited {
        match (self, visit) {
            (_, Visit::Shelter { abort, clean_up }) => {
                let Some(value) = self.reclaim(**abort) else { return Visited::Continue(()) };
                if clean_up() {
                    **abort = self.throw(value);
                }
                Visited::Break(())
            }
            (Self::Indirect(slot), visit) if !matches!(visit, Visit::Locks { .. }) => slot.visit(visit),
            _ => Visited::Continue(()),
        }
    }
}

/// Borrows a variable to read it.
#[cfg_attr(debug_assertions, inline)]
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn reading<T>(cell: &ValueCell<T>) -> Ref<'_, T> {
    cell.try_borrow().unwrap_or_else(|| variable_is_lent())
}

/// Borrows a variable to change it.
#[cfg_attr(debug_assertions, inline)]
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn writing<T>(cell: &ValueCell<T>) -> RefMut<'_, T> {
    cell.try_borrow_mut().unwrap_or_else(|| variable_is_lent())
}

/// Not `inline(always)`: only while this is a function of its own does LLVM remove the stores to the flag.
#[inline]
fn replace<T>(cell: &ValueCell<T>, value: T) -> T {
    core::mem::replace(&mut writing(cell), value)
}

#[cold]
fn variable_is_lent() -> ! {
    panic!("a closure performed an effect on a variable that is lent to it: use the closure's argument")
}

/// The other cases, in functions of their own. A loop then stays small enough for LLVM to test the case outside it.
impl<T> Storage<'_, T> {
    #[cold]
    #[inline]
    fn read_far<R>(&self, f: impl FnOnce(&T) -> R) -> R {
        match self {
            Self::Cell(_) => unreachable!("a cell is read in line"),
            Self::Callers(place) => f(&place.reading()),
            Self::Indirect(slot) => {
                let (mut f, mut result) = (Some(f), None);
                slot.read(&mut |value| result = f.take().map(|f| f(value)));
                result.expect("a slot visits its value")
            }
        }
    }

    #[cold]
    #[inline]
    fn update_far<R>(&self, f: impl FnOnce(&mut T) -> R) -> R {
        match self {
            Self::Cell(_) => unreachable!("a cell is updated in line"),
            Self::Callers(place) => f(&mut place.writing()),
            Self::Indirect(slot) => {
                let (mut f, mut result) = (Some(f), None);
                slot.update(&mut |value| result = f.take().map(|f| f(value)));
                result.expect("a slot visits its value")
            }
        }
    }

    #[cold]
    #[inline]
    fn write_far(&self, value: T) {
        match self {
            Self::Cell(_) => unreachable!("a cell is written in line"),
            Self::Callers(place) => *place.writing() = value,
            Self::Indirect(slot) => slot.write(value),
        }
    }
}

/// A variable that belongs to the caller, without the lifetime of its borrow.
pub trait LentVariable<T> {
    /// Borrows it to read it.
    fn reading(&self) -> Ref<'_, T>;
    /// Borrows it to change it.
    fn writing(&self) -> RefMut<'_, T>;
}

impl<T> LentVariable<T> for ValueCell<&mut T> {
    #[inline]
    fn reading(&self) -> Ref<'_, T> {
        Ref::map(reading(self), |value| &**value)
    }

    #[inline]
    fn writing(&self) -> RefMut<'_, T> {
        RefMut::map(writing(self), |value| &mut **value)
    }
}

/// A variable that is only written, and so needs no initial value.
impl<T> Indirect<T> for Cell<Option<T>> {
    #[inline]
    fn write(&self, value: T) {
        self.set(Some(value));
    }
}

/// Adds `place` to the chain of async work, as the evidence for `X`.
#[cfg(feature = "async")]
#[inline]
pub(crate) fn link_place<'h, X: Stored + 'h>(place: Storage<'h, X::Value>, linker: &mut impl Linker<'h>) {
    let place = linker.keep(place);
    linker.serve::<X>(X::evidence(place));
}

/// A variable that threads read through a plain reference.
pub(crate) struct Reading<'h, T>(pub(crate) &'h T);

impl<T> Indirect<T> for Reading<'_, T> {
    #[inline]
    fn read(&self, visit: &mut dyn FnMut(&T)) {
        visit(self.0);
    }
}

/// An effect whose evidence is a [`Storage`].
pub trait Stored: crate::index::effect::Effect {
    /// What the place holds.
    type Value;

    /// The place.
    fn place<'h>(evidence: Self::Evidence<'h>) -> &'h Storage<'h, Self::Value>
    where
        Self: 'h;

    /// The evidence.
    fn evidence<'h>(place: &'h Storage<'h, Self::Value>) -> Self::Evidence<'h>
    where
        Self: 'h;
}
