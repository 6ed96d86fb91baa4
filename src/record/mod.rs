//! Value-level sets: one value for each of some labels, whatever order they were written in.
//!
//! ```
//! use graded::prelude::*;
//! use graded::record::RunWith;
//! use graded::{Record, record};
//!
//! label!(Rate: u32);
//! label!(Total: u32);
//!
//! let charge = ask(Rate).bind(|rate| modify(Total, move |total| *total += rate));
//! let ((), written): ((), Record![Total]) = charge.run_with(record![Total = 10, Rate = 3]);
//! assert_eq!(written.get(Total), &13);
//! ```

pub(crate) mod field;
mod merge;
mod run;

pub use field::{Field, Insert, Take};
pub use run::RunWith;

pub(crate) use field::Pick;
pub(crate) use merge::{Halves, Joins};

use crate::set::{HNil, Union};

/// The fields `S`, a set of [`Field`]s. Write the value with [`record!`](crate::record!) and the
/// type with [`Record!`](crate::Record!).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Record<S>(pub(crate) S);

impl Record<HNil> {
    /// The record with no fields.
    pub const EMPTY: Self = Self(HNil);
}

impl<S> Record<S> {
    /// Adds a field for a label that the record lacks.
    ///
    /// ```
    /// # use graded::{Record, prelude::*, record}; label!(X: u8); label!(Y: char);
    /// assert_eq!(record![X = 1].with(Y, 'a'), record![Y = 'a', X = 1]);
    /// ```
    pub fn with<L: crate::Label>(self, _label: L, value: L::Value) -> Record<S::Out>
    where
        S: Insert<L, L::Value>,
    {
        Record(self.0.insert(value))
    }

    /// The value for `label`.
    ///
    /// ```
    /// # use graded::{Record, prelude::*, record}; label!(X: u8); label!(Y: char);
    /// assert_eq!(record![X = 1, Y = 'a'].get(Y), &'a');
    /// ```
    pub fn get<'a, L: 'a>(&'a self, _label: L) -> &'a S::Value
    where
        S: Take<L>,
    {
        self.0.peek()
    }

    /// The value for `label`, and the rest of the record.
    ///
    /// ```
    /// # use graded::{Record, prelude::*, record}; label!(X: u8); label!(Y: char);
    /// assert_eq!(record![X = 1, Y = 'a'].take(X), (1, record![Y = 'a']));
    /// ```
    pub fn take<L>(self, _label: L) -> (S::Value, Record<S::Rest>)
    where
        S: Take<L>,
    {
        let (value, rest) = self.0.take();
        (value, Record(rest))
    }

    /// The fields of both. Where both have a label, the value in `self` wins.
    ///
    /// ```
    /// # use graded::{Record, prelude::*, record}; label!(X: u8); label!(Y: char);
    /// assert_eq!(record![X = 1].union(record![X = 2, Y = 'a']), record![X = 1, Y = 'a']);
    /// ```
    pub fn union<T>(self, other: Record<T>) -> Record<Union<S, T>>
    where
        S: Joins<T>,
    {
        Record(self.0.join(other.0))
    }

    /// The fields that the result's type names.
    ///
    /// ```
    /// # use graded::{Record, prelude::*, record}; label!(X: u8); label!(Y: char);
    /// let part: Record![Y] = record![X = 1, Y = 'a'].subset();
    /// assert_eq!(part, record![Y = 'a']);
    /// ```
    pub fn subset<T: Pick<S>>(self) -> Record<T> {
        Record(T::pick(self.0))
    }

    /// The inverse of [`union`](Self::union), for the parts that the result's type names. Only a field
    /// that both parts have is cloned.
    ///
    /// ```
    /// # use graded::{Record, prelude::*, record}; label!(X: u8); label!(Y: char);
    /// let (x, y): (Record![X], Record![Y]) = record![X = 1, Y = 'a'].split();
    /// assert_eq!((x, y), (record![X = 1], record![Y = 'a']));
    /// ```
    pub fn split<A: Halves<B, Out = S>, B>(self) -> (Record<A>, Record<B>) {
        let (left, right) = A::halve(self.0);
        (Record(left), Record(right))
    }
}

/// Makes a [`Record`](crate::record::Record): `record![Count = 0, Name = "Ada"]`.
///
/// ```
/// # use graded::{Record, prelude::*, record}; label!(X: u8); label!(Y: char);
/// assert_eq!(record![X = 1, Y = 'a'], record![Y = 'a', X = 1]);
/// ```
#[macro_export]
macro_rules! record {
    ($($label:path = $value:expr),* $(,)?) => {
        $crate::record::Record::EMPTY $(.with($label, $value))*
    };
}

/// The type of a [`Record`](crate::record::Record) with the given labels, in any order.
///
/// ```
/// # use graded::{Record, prelude::*, record}; label!(X: u8); label!(Y: char);
/// let both: Record![Y, X] = record![X = 1, Y = 'a'];
/// assert_eq!(both.get(X), &1);
/// ```
#[macro_export]
macro_rules! Record {
    ($($label:ty),* $(,)?) => { $crate::record::Record<$crate::Fields![$($label),*]> };
}

/// The set of fields for the given labels: the index of a record or of a product comonad.
///
/// ```
/// # use graded::{Record, prelude::*, record}; label!(X: u8); label!(Y: char);
/// let only: record::Record<graded::Fields![X]> = record![X = 1];
/// assert_eq!(only.get(X), &1);
/// ```
#[macro_export]
macro_rules! Fields {
    ($($label:ty),* $(,)?) => {
        $crate::Effects![$($crate::__private::FieldOf<$label>),*]
    };
}
