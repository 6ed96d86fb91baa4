//! Tracked I/O: effects in the [`Os`](crate::category::Os) category, with a handler on the real system
//! and a deterministic one in memory. It needs the `std` feature.
//!
//! ```
//! use graded::os::{Console, FileRead, Memory, WithIo};
//! use graded::prelude::*;
//!
//! #[effectful(Console, FileRead)]
//! fn show(path: &str) -> std::io::Result<()> {
//!     let text = FileRead::read_to_string(path).perform()?;
//!     Console::print(&text.to_uppercase()).perform()
//! }
//!
//! let mut world = Memory::new().with_file("motd", "hello");
//! show("motd").with_io(&mut world).run()?; // or `.with_io(Real::new())`
//! assert_eq!(world.stdout(), b"HELLO");
//! # Ok::<(), std::io::Error>(())
//! ```

mod adapter;
pub(crate) mod clock;
mod console;
mod environment;
mod file;
mod file_system;
pub mod files;
mod handle;
mod memory;
mod process;
pub(crate) mod random;
mod real;
pub(crate) mod world;

pub use clock::{Clock, ClockHandler};
pub use console::{Console, ConsoleHandler};
pub use environment::{Environment, EnvironmentHandler};
pub use file::{FileRead, FileReadHandler, FileWrite, FileWriteHandler, Metadata};
pub use handle::{Reader, Writer};
pub use memory::{Memory, SharedMemory};
pub use process::{Command, Output, Process, ProcessHandler};
pub use random::{Random, RandomHandler};
pub use real::Real;
pub use world::{Io, WithIo, World};
