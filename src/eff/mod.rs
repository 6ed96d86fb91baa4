//! Computations indexed by effect sets.
//!
//! A computation is a function of its *evidence*: one shared reference per effect, which leads to
//! the handler. Running one returns its value or an [`Abort`](evidence::Abort). Subeffecting
//! projects the evidence, and a handler extends it.

pub(crate) mod block;
#[cfg(feature = "alloc")]
pub(crate) mod boxed;
pub(crate) mod combinator;
pub(crate) mod computation;
pub(crate) mod evidence;
pub(crate) mod explicit;
pub(crate) mod frame;
pub(crate) mod index;
pub(crate) mod instance;
pub(crate) mod kind;
pub(crate) mod lift;
pub(crate) mod list;
mod marker;
pub(crate) mod perform;
pub(crate) mod place;
#[cfg(feature = "continuations")]
pub(crate) mod relay;
pub(crate) mod resolve;
pub(crate) mod scope;
pub(crate) mod seal;
pub(crate) mod sieve;
pub(crate) mod subset;
pub(crate) mod trap;
pub(crate) mod verdict;
pub(crate) mod visit;
