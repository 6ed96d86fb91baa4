//! One world in memory, for several threads.

use super::disk::Disk;
use super::world::Memory;
use crate::computation::base::Computation;
use crate::handler;
use crate::os::clock::ClockHandler;
use crate::os::console::ConsoleHandler;
use crate::os::environment::EnvironmentHandler;
use crate::os::file_system::file_handlers;
use crate::os::process::{Command, Output, ProcessHandler};
use crate::os::random::RandomHandler;
use std::ffi::{OsStr, OsString};
use std::io;
use std::ops::RangeBounds;
use std::path::PathBuf;
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, SystemTime};
use std::vec::Vec;

/// A [`Memory`] that is `Clone + Send + Sync`, as [`Real`](crate::os::Real) is. Clones are one world.
///
/// ```
/// use graded::os::{FileWrite, Memory, WithIo};
/// use graded::prelude::*;
///
/// let world = Memory::new().shared();
/// let elsewhere = world.clone();
/// std::thread::spawn(|| FileWrite::write_all("note", "hi").with_io(elsewhere).run()).join().unwrap()?;
/// assert_eq!(world.inspect(|memory| memory.file("note")), Some(b"hi".to_vec()));
/// # std::io::Result::Ok(())
/// ```
#[derive(Clone)]
pub struct SharedMemory {
    memory: Arc<Mutex<Memory>>,
    /// Files do without that mutex, since a wait for a lock must not stop its holder.
    disk: Disk,
}

impl Memory {
    /// Makes it a world that threads and children can share.
    ///
    /// ```
    /// # use graded::{os::*, prelude::*};
    /// let world = Memory::new().shared();
    /// Console::print("hello").with_io(world.clone()).run().unwrap();
    /// assert_eq!(world.inspect(|memory| memory.stdout().len()), 5);
    /// ```
    pub fn shared(self) -> SharedMemory {
        SharedMemory { disk: self.disk.clone(), memory: Arc::new(Mutex::new(self)) }
    }
}

impl SharedMemory {
    /// As [`Memory::with_failures`], for all clones. Between threads, the order of operations is up to the system.
    ///
    /// ```
    /// # use graded::{os::*, prelude::*};
    /// let world = Memory::new().shared().with_failures(0..);
    /// assert!(FileWrite::write_all("a", "text").with_io(world.clone()).run().is_err());
    /// assert!(world.has_failed());
    /// ```
    #[must_use]
    pub fn with_failures(self, numbers: impl RangeBounds<usize>) -> Self {
        self.disk.fail(numbers);
        self
    }

    /// As [`Memory::has_failed`].
    pub fn has_failed(&self) -> bool {
        self.disk.has_failed()
    }

    /// Looks at the world.
    pub fn inspect<A>(&self, look: impl FnOnce(&Memory) -> A) -> A {
        self.with(|memory| look(memory))
    }

    fn with<A>(&self, work: impl FnOnce(&mut Memory) -> A) -> A {
        work(&mut self.memory.lock().unwrap_or_else(PoisonError::into_inner))
    }
}

file_handlers!(SharedMemory, |shared| shared.disk.attempt());

macro_rules! delegated {
    ($($handler:ident { $(fn $name:ident($($argument:ident: $ty:ty),*) -> $output:ty;)* })*) => {$(
        #[handler]
        impl $handler for SharedMemory {$(
            fn $name(&mut self, $($argument: $ty),*) -> $output {
                self.with(|memory| $handler::$name(memory, $($argument),*).run())
            }
        )*}
    )*};
}

delegated! {
    ConsoleHandler {
        fn write(bytes: &[u8]) -> io::Result<()>;
        fn write_error(bytes: &[u8]) -> io::Result<()>;
        fn read(buffer: &mut [u8]) -> io::Result<usize>;
        fn read_until_newline(line: &mut Vec<u8>) -> io::Result<usize>;
        fn is_terminal() -> bool;
        fn is_error_terminal() -> bool;
    }
    EnvironmentHandler {
        fn args() -> Vec<OsString>;
        fn var_os(name: &OsStr) -> Option<OsString>;
        fn current_dir() -> io::Result<PathBuf>;
    }
    ClockHandler {
        fn now() -> SystemTime;
        fn elapsed() -> Duration;
        fn sleep(duration: Duration) -> ();
    }
    RandomHandler {
        fn next_u64() -> u64;
    }
    ProcessHandler {
        fn run(command: &Command) -> io::Result<Output>;
    }
}
