//! Children: work that a runtime polls apart from its parent.
//!
//! A child captures its handlers when it is spawned, and is a plain future from then on. It is a member of one `group`,
//! which is what a scope keeps, and leaves its result in a `slot`.

mod effect;
mod group;
mod handle;
mod running;
mod runtime;
mod scope;
mod simulation;
mod slot;
mod steps;

pub use effect::Spawn;
pub use handle::Child;
pub use runtime::Runtime;
#[cfg(feature = "tokio")]
pub use runtime::Tokio;
pub use scope::scope;
pub use steps::{Deferred, defer, spawn};
