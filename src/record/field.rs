//! Fields, and finding them by label.

use super::merge::Joins;
use crate::index::label::Label;
use crate::set::{HCons, HNil, Lookup, Member, One, Union};
use core::fmt::{self, Debug, Formatter};
use core::marker::PhantomData;
use frunk_core::hlist::{Plucker, Selector};
use typenum::{B0, B1};

/// The value of type `V` for the label `L`.
pub struct Field<L, V>(V, PhantomData<fn() -> L>);

#[diagnostic::do_not_recommend]
impl<L: Label, V> Member for Field<L, V> {
    type Key = L::Key;
}

impl<L, V: Clone> Clone for Field<L, V> {
    fn clone(&self) -> Self {
        Self(self.0.clone(), PhantomData)
    }
}

impl<L, V: Copy> Copy for Field<L, V> {}

impl<L, V: PartialEq> PartialEq for Field<L, V> {
    fn eq(&self, other: &Self) -> bool {
        self.0 == other.0
    }
}

impl<L, V: Eq> Eq for Field<L, V> {}

impl<L, V: Debug> Debug for Field<L, V> {
    fn fmt(&self, formatter: &mut Formatter<'_>) -> fmt::Result {
        write!(formatter, "{} = {:?}", core::any::type_name::<L>(), self.0)
    }
}

/// The fields `Self` have one for `L`.
#[doc(hidden)]
pub trait Take<L> {
    /// Its value.
    type Value;
    /// The other fields.
    type Rest;

    /// Borrows the value.
    fn peek<'a>(&'a self) -> &'a Self::Value
    where
        L: 'a;
    /// Removes the field.
    fn take(self) -> (Self::Value, Self::Rest);
}

impl<L, S: Lookup<Field<L, ()>, Hit: Found<L, S, S::Found, S::Path>>> Take<L> for S {
    type Value = <S::Hit as Found<L, S, S::Found, S::Path>>::Value;
    type Rest = <S::Hit as Found<L, S, S::Found, S::Path>>::Rest;

    fn peek<'a>(&'a self) -> &'a Self::Value
    where
        L: 'a,
    {
        S::Hit::peek(self)
    }

    fn take(self) -> (Self::Value, Self::Rest) {
        S::Hit::take(self)
    }
}

/// The search for `L` in `S`, whose result is `Self`, found the field `F` at `Path`.
#[diagnostic::on_unimplemented(message = "the record has no value for `{L}`", note = "add `{L} = ..` to the record")]
pub trait Found<L, S, F, Path> {
    /// As [`Take::Value`].
    type Value;
    /// As [`Take::Rest`].
    type Rest;

    /// As [`Take::peek`].
    fn peek<'a>(fields: &'a S) -> &'a Self::Value
    where
        L: 'a;
    /// As [`Take::take`].
    fn take(fields: S) -> (Self::Value, Self::Rest);
}

#[diagnostic::do_not_recommend]
impl<L, V, S: Plucker<Field<L, V>, Path> + Selector<Field<L, V>, Path>, Path> Found<L, S, Field<L, V>, Path> for B1 {
    type Value = V;
    type Rest = S::Remainder;

    fn peek<'a>(fields: &'a S) -> &'a V
    where
        L: 'a,
    {
        &fields.get().0
    }

    fn take(fields: S) -> (V, S::Remainder) {
        let (field, rest) = fields.pluck();
        (field.0, rest)
    }
}

/// The fields `Self` can get one for `L`.
#[doc(hidden)]
pub trait Insert<L, V> {
    /// The fields with it.
    type Out;

    /// Adds it.
    fn insert(self, value: V) -> Self::Out;
}

impl<L, V, S: Lookup<Field<L, V>, Hit: Vacant<L>> + Joins<One<Field<L, V>>>> Insert<L, V> for S {
    type Out = Union<S, One<Field<L, V>>>;

    fn insert(self, value: V) -> Self::Out {
        self.join(HCons { head: Field(value, PhantomData), tail: HNil })
    }
}

/// The search for `L`, whose result is `Self`, found nothing.
#[diagnostic::on_unimplemented(message = "the record already has a value for `{L}`")]
pub trait Vacant<L> {}

#[diagnostic::do_not_recommend]
impl<L> Vacant<L> for B0 {}

/// The fields `Self` can be taken from the fields `S`.
pub trait Pick<S> {
    /// Takes them, and drops the others.
    fn pick(fields: S) -> Self;
}

impl<S> Pick<S> for HNil {
    fn pick(_: S) -> Self {
        Self
    }
}

impl<L, V, S: Take<L, Value = V>, T: Pick<S::Rest>> Pick<S> for HCons<Field<L, V>, T> {
    fn pick(fields: S) -> Self {
        let (value, rest) = fields.take();
        Self { head: Field(value, PhantomData), tail: T::pick(rest) }
    }
}

/// The field that holds a value of the label's own type.
pub type FieldOf<L> = Field<L, <L as crate::Label>::Value>;
