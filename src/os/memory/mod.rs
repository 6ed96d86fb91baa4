//! The handlers in memory.

mod changes;
mod disk;
mod lookup;
mod open;
mod shared;
mod tree;
mod world;

pub use shared::SharedMemory;
pub use world::Memory;
