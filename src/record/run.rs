//! Running a computation with all its variables in one step.

use super::Record;
use super::field::{Field, Insert, Take};
use crate::computation::base::{Computation, finished};
use crate::effects::cell::ValueCell;
use crate::effects::monoid::Monoid;
use crate::effects::reader::Ask;
use crate::effects::state::{Get, Put, State};
use crate::effects::storage::{Storage, Stored};
use crate::effects::writer::Tell;
use crate::index::effect::{EffectSet, Env};
use crate::index::label::Label;
use crate::set::{HCons, HNil};
use core::cell::Cell;

/// Runs a computation whose only effects are on variables.
pub trait RunWith: Computation {
    /// Takes exactly the variables that are read, and returns exactly those that are written.
    ///
    /// | Effect | In the input | In the result |
    /// | --- | --- | --- |
    /// | `Get<L>`, `Ask<L>` | yes | no |
    /// | `State<L>` | yes | the final value |
    /// | `Put<L>` | no | an `Option`: the index allows a write, and does not promise one |
    /// | `Tell<L>` | no | the total |
    ///
    /// ```
    /// # use graded::{prelude::*, record, record::RunWith};
    /// label!(Count: u32);
    /// assert_eq!(modify(Count, |n| *n += 1).run_with(record![Count = 1]), ((), record![Count = 2]));
    /// ```
    fn run_with<S>(self, input: Record<S>) -> (Self::Output, Record<<Self::Effects as SuppliedBy<S>>::Written>)
    where
        Self::Effects: SuppliedBy<S>,
    {
        let (mut computation, mut output) = (Some(self), None);
        let written = Self::Effects::supply(input.0, &mut |env| output = computation.take().map(|m| m.run_in(env)));
        (finished(output.expect("the supply calls its body")), Record(written))
    }
}

impl<M: Computation> RunWith for M {}

/// The fields `S` are what the effects `Self` read.
pub trait SuppliedBy<S>: EffectSet {
    /// The fields that they write.
    type Written;

    /// Calls `body` with every variable in place.
    fn supply(input: S, body: &mut dyn FnMut(Env<'_, Self>)) -> Self::Written;
}

impl<S: Spent> SuppliedBy<S> for HNil {
    type Written = HNil;

    fn supply(_: S, body: &mut dyn FnMut(Env<'_, Self>)) -> HNil {
        body(Env::EMPTY);
        HNil
    }
}

impl<H: InRecord + TakesFrom<S> + AddsTo<T::Written>, T: SuppliedBy<H::Rest>, S> SuppliedBy<S> for HCons<H, T> {
    type Written = H::Out;

    fn supply(input: S, body: &mut dyn FnMut(Env<'_, Self>)) -> H::Out {
        let (store, rest) = H::open(input);
        let written = T::supply(rest, &mut |tail| body(tail.prepend(Env::one(H::evidence(&H::lend(&store))))));
        H::close(store, written)
    }
}

/// No field is left over.
pub trait Spent {}

impl Spent for HNil {}

impl<L, V, T> Spent for HCons<Field<L, V>, T> where (): IsRead<L> {}

/// Has no impls: it carries the message for a field that is left over.
#[diagnostic::on_unimplemented(
    message = "the record has a value for `{L}`, which the computation does not read",
    note = "remove it; a variable that is only written needs no initial value"
)]
pub trait IsRead<L> {}

/// An effect on a variable.
#[diagnostic::on_unimplemented(
    message = "effect `{Self}` is not handled",
    note = "a record supplies only variables: add a handler for `{Self}` first"
)]
pub trait InRecord: Stored {
    /// Where the value lives during the run.
    type Store;

    /// Its place.
    fn lend(store: &Self::Store) -> Storage<'_, Self::Value>;
}

/// What the variable takes from the fields `S`.
pub trait TakesFrom<S>: InRecord {
    /// The fields that are left.
    type Rest;

    /// Makes its store.
    fn open(input: S) -> (Self::Store, Self::Rest);
}

/// What the variable adds to the fields `W`.
pub trait AddsTo<W>: InRecord {
    /// The fields with that.
    type Out;

    /// Empties its store.
    fn close(store: Self::Store, written: W) -> Self::Out;
}

macro_rules! in_a_cell {
    ($($effect:ident),*) => {$(
        #[diagnostic::do_not_recommend]
        impl<L: Label> InRecord for $effect<L> {
            type Store = ValueCell<L::Value>;

            fn lend(store: &Self::Store) -> Storage<'_, L::Value> {
                Storage::Cell(store)
            }
        }
    )*};
}

in_a_cell!(Get, Ask, State, Tell);

#[diagnostic::do_not_recommend]
impl<L: Label> InRecord for Put<L> {
    type Store = Cell<Option<L::Value>>;

    fn lend(store: &Self::Store) -> Storage<'_, L::Value> {
        Storage::Indirect(store)
    }
}

macro_rules! read {
    ($($effect:ident),*) => {$(
        impl<L: Label, S: Take<L, Value = L::Value>> TakesFrom<S> for $effect<L> {
            type Rest = S::Rest;

            fn open(input: S) -> (Self::Store, S::Rest) {
                let (value, rest) = input.take();
                (ValueCell::new(value), rest)
            }
        }
    )*};
}

read!(Get, Ask, State);

impl<L: Label, S> TakesFrom<S> for Put<L> {
    type Rest = S;

    fn open(input: S) -> (Self::Store, S) {
        (Cell::new(None), input)
    }
}

impl<L: Label<Value: Monoid>, S> TakesFrom<S> for Tell<L> {
    type Rest = S;

    fn open(input: S) -> (Self::Store, S) {
        (ValueCell::new(L::Value::empty()), input)
    }
}

macro_rules! written {
    ($($effect:ident as $value:ty),*) => {$(
        impl<L: Label, W: Insert<L, $value>> AddsTo<W> for $effect<L> {
            type Out = W::Out;

            fn close(store: Self::Store, written: W) -> W::Out {
                written.insert(store.into_inner())
            }
        }
    )*};
}

written!(State as L::Value, Tell as L::Value, Put as Option<L::Value>);

macro_rules! not_written {
    ($($effect:ident),*) => {$(
        impl<L: Label, W> AddsTo<W> for $effect<L> {
            type Out = W;

            fn close(_: Self::Store, written: W) -> W {
                written
            }
        }
    )*};
}

not_written!(Get, Ask);
