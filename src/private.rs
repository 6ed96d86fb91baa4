//! What macro output needs and users do not. None of it is covered by semantic versioning.

#[cfg(feature = "alloc")]
pub use crate::category::boxing::{boxing, boxing_explicit};
pub use crate::control::search::deferred::deferred;
pub use crate::eff::block::{Exit, Hole, OUTERMOST, declare, finishes, infer, none, note, once};
pub use crate::eff::evidence::{Abort, Env, Marker, Never, Outcome, Uncategorised};
pub use crate::eff::explicit::{Explicit, admit};
pub use crate::eff::frame::{Installed, Widen};
pub use crate::eff::kind::DeclaredKey;
pub use crate::eff::lift::statement;
pub use crate::eff::list::{Entry as ListEntry, Joined, SetOf, Spliced};
pub use crate::eff::perform::{perform, perform_in};
pub use crate::eff::resolve::{Like, Strict};
pub use crate::eff::scope::{Concealed, Exposed, Scope, Unconcealable, concealable};
#[cfg(not(feature = "continuations"))]
pub use crate::eff::seal::permit;
pub use crate::eff::visit::{Visit, Visited};
pub use crate::effects::custom::{Custom, Dispatch, Lender, Service, Serving, declared_operation};
pub use crate::effects::entry::{Bare, declarable};
pub use crate::message::immutable::immutable;
pub use crate::poly::callback::*;
pub use crate::poly::open::{Entry, Reopen, Whole, open};
pub use crate::poly::variable::{Enter, Extend, Known, Peel, Seal, Variable, With, Without, adapt, position::*};
pub use crate::record::field::FieldOf;
pub use crate::set::key::digit::*;
pub use crate::set::literal::*;
pub use crate::set::{HNil, Member, One, Union};
#[cfg(feature = "continuations")]
pub use crate::{
    control::fiber::{Fiber, Pauser, Ticket, permit},
    eff::relay::Relay,
};
#[cfg(feature = "async")]
pub use crate::{effects::custom::ServedBy, task::private::*};

pub use crate::assertions::{has_index, same_index};

/// Expands to its input, so that one `#[cfg]` can cover several items.
#[doc(hidden)]
#[macro_export]
macro_rules! __verbatim {
    ($($items:tt)*) => { $($items)* };
}

/// Expands to nothing.
#[doc(hidden)]
#[macro_export]
macro_rules! __omitted {
    ($($items:tt)*) => {};
}

// Cargo builds one copy of the macros for the build script and the program, so their features may exceed
// this crate's. Output that every effect has under a feature therefore goes through these.
#[cfg(not(feature = "async"))]
pub use crate::__omitted as with_async;
#[cfg(not(feature = "continuations"))]
pub use crate::__omitted as with_continuations;
#[cfg(feature = "async")]
pub use crate::__verbatim as with_async;
#[cfg(feature = "continuations")]
pub use crate::__verbatim as with_continuations;
