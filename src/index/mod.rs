//! What an effect is, and the questions that rustc answers about sets of them. It knows no computations.

pub(crate) mod abort;
pub(crate) mod categories;
pub(crate) mod combine;
pub(crate) mod declarable;
pub(crate) mod diagnostics;
pub(crate) mod effect;
pub(crate) mod exposure;
pub(crate) mod kind;
pub(crate) mod label;
pub(crate) mod list;
pub(crate) mod marker;
pub(crate) mod membership;
#[cfg(feature = "async")]
pub(crate) mod permits;
pub(crate) mod removal;
pub(crate) mod seal;
pub(crate) mod select;
pub(crate) mod subset;
pub(crate) mod unmerge;
pub(crate) mod usage;
pub(crate) mod visit;
