//! What macro output needs and users do not. None of it is covered by semantic versioning.

pub use crate::category::explicit::{Explicit, admit};
pub use crate::computation::base::Computation;
pub use crate::computation::body::{Exit, OUTERMOST, declare, handler_method, infer, once};
pub use crate::computation::closure::{NeverAborts, landing, perform_beside, perform_checked_beside, perform_nested};
pub use crate::computation::frame::Widen;
pub use crate::computation::holes::{HiddenHoles, Hole, cursor, note};
pub use crate::computation::install::Installed;
pub use crate::computation::lift::statement;
pub use crate::computation::never::{arm, value_of};
pub use crate::computation::probe::probe;
pub use crate::computation::question::{branch, from_residual};
pub use crate::computation::receiver::PerformInPlace;
pub use crate::computation::step::{checked, list_of, perform, perform_checked, perform_in, returned};
pub use crate::computation::typing::*;
pub use crate::computation::unused::{Marked, discarded, marked, thrown_away};
pub use crate::control::search::deferred::deferred;
pub use crate::effects::custom::{Custom, declared_operation};
pub use crate::effects::futures::{AlwaysSend, MaybeSend};
pub use crate::effects::inherit::{Conjured, InheritedEffect};
pub use crate::effects::raise::{branch_to_raise, raise_converted};
pub use crate::effects::serving::{Lender, ServedBy, Service, Serving};
#[cfg(feature = "continuations")]
pub use crate::effects::shared::forward_shared;
pub use crate::effects::wrappers::{
    Awaits, Complete, CompletedBy, Defines, Forwarding, Returns, forwarded, lazily, required,
};
pub use crate::index::abort::{Abort, Never, Outcome};
pub use crate::index::declarable::{Bare, declarable};
pub use crate::index::effect::{Env, ListEntry, Marker};
pub use crate::index::exposure::{Concealed, Exposed, Scope, Unconcealable, concealable};
pub use crate::index::kind::DeclaredKey;
pub use crate::index::list::{LongList, SetOf, Spliced};
pub use crate::index::marker::Uncategorised;
pub use crate::index::membership::{Like, Strict};
#[cfg(not(feature = "continuations"))]
pub use crate::index::seal::permit;
pub use crate::index::seal::{Vouch, vouched};
pub use crate::index::usage::{Sharing, Usage};
pub use crate::index::visit::{Visit, Visited};
pub use crate::instances::loops::for_loop;
pub use crate::message::immutable::immutable;
pub use crate::poly::callback::*;
pub use crate::poly::guessed::{converted, guessed};
pub use crate::poly::open::{Conversion, Reopen, Whole, open};
pub use crate::poly::regroup::{AsVariable, Enter, Known, Peel, SplitOff, UnionWithVariable, With, adapt};
pub use crate::poly::variable::{Variable, position::*};
pub use crate::record::field::FieldOf;
pub use crate::set::key::Pair;
pub use crate::set::key::digit::*;
pub use crate::set::keyed::{KeyIf, not_keyed};
pub use crate::set::literal::*;
pub use crate::set::{HNil, Member, One, Union};
#[cfg(feature = "async")]
pub use crate::task::private::*;
#[cfg(feature = "continuations")]
pub use crate::{
    control::fiber::{Fiber, Pauser, Ticket, permit},
    index::effect::Relay,
};
#[cfg(feature = "alloc")]
pub use {
    crate::effects::boxed::{Boxable, BoxedHandler, Boxes, SentToThreads, SharedByThreads, primitive, run_widened},
    alloc::boxed::Box,
};

#[cfg(feature = "std")]
pub use {
    crate::effects::shared::{
        Access, ByArc, SharedEffect, SharedFrame, Tabled, WithOwnHandlers, default_is_not_a_method,
    },
    alloc::sync::Arc,
};

pub use crate::assertions::{has_index, same_index};
pub use core::convert::identity;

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

/// Expands to the declaration of a shared effect.
#[cfg(not(feature = "std"))]
#[doc(hidden)]
#[macro_export]
macro_rules! __lacks_std {
    ($($items:tt)*) => {
        ::core::compile_error!("a shared effect needs the `std` feature of `graded`");
    };
}

// Cargo builds one copy of the macros for the build script and the program, so their features may exceed
// this crate's. Output that every effect has under a feature therefore goes through these.
#[cfg(not(feature = "std"))]
pub use crate::__lacks_std as needs_std;
#[cfg(not(feature = "alloc"))]
pub use crate::__omitted as with_alloc;
#[cfg(not(feature = "continuations"))]
pub use crate::__omitted as with_continuations;
#[cfg(feature = "alloc")]
pub use crate::__verbatim as with_alloc;
#[cfg(feature = "continuations")]
pub use crate::__verbatim as with_continuations;
#[cfg(feature = "std")]
pub use crate::__verbatim as needs_std;
