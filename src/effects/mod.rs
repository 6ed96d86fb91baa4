//! The built-in effects, with their operations and handlers.
//!
//! | Effect | Operations | Handlers |
//! | --- | --- | --- |
//! | [`Get`], [`Put`], [`State`] | [`get`], [`put`], [`inspect`], [`modify`] | [`HandleState`] |
//! | [`Ask`] | [`ask`], [`asks`] | [`HandleAsk`] |
//! | [`Tell`] | [`tell`] | [`HandleTell`] |
//! | [`Raise`] | [`raise`], [`OrRaise`] | [`HandleRaise`] |
//! | an [`#[effect]`](macro@crate::effect) trait | its methods | [`Handle`], with your own type, [`from_fn`], [`Shared`] or a `BoxHandler` |

mod access;
#[cfg(feature = "alloc")]
pub(crate) mod boxed;
pub(crate) mod cell;
pub(crate) mod custom;
pub(crate) mod declare;
mod diagnostics;
pub(crate) mod futures;
pub(crate) mod inherit;
pub(crate) mod joint;
pub(crate) mod monoid;
pub(crate) mod operation;
pub(crate) mod raise;
pub(crate) mod reader;
#[cfg(feature = "continuations")]
pub(crate) mod relayed;
pub(crate) mod serving;
#[cfg(feature = "std")]
pub(crate) mod shared;
pub(crate) mod state;
pub(crate) mod storage;
pub(crate) mod trap;
pub(crate) mod wrappers;
pub(crate) mod writer;

pub use access::{Accesses, Reads, Writes};
#[cfg(feature = "alloc")]
pub use boxed::{BoxHandler, LocalBoxHandler};
pub use custom::{Finish, Handle, HandledBy, finish};
pub use monoid::Monoid;
pub use raise::{HandleRaise, OrRaise, Raise, raise};
pub use reader::{Ask, HandleAsk, ask, asks};
pub use state::{Get, HandleState, Put, State, get, inspect, modify, put};
pub use wrappers::{FromFn, Shared, from_fn};
pub use writer::{HandleTell, Tell, tell};
