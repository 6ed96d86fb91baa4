//! What each symbol can reach.

pub mod bodies;
mod facts;
pub mod kind;
mod known;
mod reach;
mod statics;
mod tracked;

pub use facts::{Facts, Owner};
pub use known::is_pointer;
pub use reach::{Callbacks, Reach};
pub use tracked::replacement;
