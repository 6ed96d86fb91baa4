//! Type-level sets: [`HCons`] lists, sorted by key and free of duplicates.
//!
//! A set has one spelling, so two sets are equal exactly when they are the same type. Write one
//! with [`Effects!`](crate::Effects) and combine them with [`Union`], [`Intersection`],
//! [`Difference`] and [`Remove`].
//!
//! ```
//! use graded::prelude::*;
//! use graded::set::{Difference, Intersection};
//! use static_assertions::assert_type_eq_all;
//!
//! label!(Count: u64);
//! type Reads = Effects![Get<Count>];
//! type Writes = Effects![Put<Count>];
//! type Both = Effects![State<Count>];
//!
//! assert_type_eq_all!(Union<Reads, Writes>, Both);
//! assert_type_eq_all!(Intersection<Both, Reads>, Reads);
//! assert_type_eq_all!(Difference<Both, Reads>, Writes);
//! ```
//!
//! Every operator spends one level of rustc's recursion limit per member.

mod equal;
mod filter;
pub(crate) mod key;
pub(crate) mod keyed;
pub(crate) mod literal;
mod lookup;
pub(crate) mod member;
mod sorted;
pub(crate) mod union;

pub use equal::SameMembers;
pub use filter::{Difference, DifferenceWith, Intersection, IntersectionWith, Remove};
pub use frunk_core::hlist::{HCons, HNil};
#[doc(hidden)]
pub use lookup::{Absent, Lookup};
pub use member::Member;
pub use sorted::IsSet;
pub use union::{Union, UnionWith};

/// The set whose only member is `X`.
pub type One<X> = HCons<X, HNil>;
