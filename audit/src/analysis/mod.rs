//! What each symbol can reach.

pub mod bodies;
mod facts;
pub mod kind;
mod known;
mod reach;

pub use facts::Facts;
pub use known::is_pointer;
pub use reach::{Callbacks, Reach};
