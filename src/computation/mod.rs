//! Computations indexed by effect sets.
//!
//! A computation is a function of its *evidence*: one shared reference per effect, which leads to
//! the handler. Running one returns its value or an abort. Subeffecting projects the evidence, and a
//! handler extends it.

pub(crate) mod allowed;
pub(crate) mod base;
pub(crate) mod body;
#[cfg(feature = "alloc")]
pub(crate) mod boxed_fn;
pub(crate) mod clean_up;
pub(crate) mod closure;
pub(crate) mod fence;
pub(crate) mod frame;
pub(crate) mod holes;
pub(crate) mod install;
#[cfg(feature = "std")]
pub(crate) mod last_words;
#[cfg(feature = "std")]
pub(crate) mod leaving;
pub(crate) mod lift;
#[cfg(feature = "async")]
pub(crate) mod link;
pub(crate) mod monad;
pub(crate) mod never;
#[cfg(feature = "async")]
pub(crate) mod permitted;
pub(crate) mod probe;
pub(crate) mod pure;
pub(crate) mod question;
pub(crate) mod receiver;
pub(crate) mod step;
pub(crate) mod typing;
pub(crate) mod unused;
pub(crate) mod unwinding;
