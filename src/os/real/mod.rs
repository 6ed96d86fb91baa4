//! The handlers on the real system.

mod files;
mod platform;

use super::clock::ClockHandler;
use super::console::ConsoleHandler;
use super::environment::EnvironmentHandler;
use super::file_system::file_handlers;
use super::handle::uninterrupted;
use super::process::{Command, Output, ProcessHandler};
use super::random::RandomHandler;
use crate::handler;
use files::RealFiles;
use std::ffi::{OsStr, OsString};
use std::hash::{BuildHasher, RandomState};
use std::io::{self, BufRead, ErrorKind, IsTerminal, Read, Write};
use std::path::PathBuf;
use std::process::{self, Stdio};
use std::time::{Duration, Instant, SystemTime};
use std::{env, thread, vec::Vec};

/// The real system. It is `Clone + Send + Sync`, so each thread or child can have its own.
///
/// ```
/// # use graded::{os::*, prelude::*};
/// assert!(Environment::current_dir().with_io(Real::new()).run().unwrap().is_absolute());
/// ```
#[derive(Debug)]
pub struct Real {
    start: Instant,
    /// Random numbers are a keyed hash of a counter. The standard library takes the key from the OS.
    key: RandomState,
    draws: u64,
}

impl Real {
    /// A handler whose [`Clock::elapsed`](super::Clock::elapsed) starts now.
    pub fn new() -> Self {
        Self { start: Instant::now(), key: RandomState::new(), draws: 0 }
    }
}

/// A clone has the same start, and other random numbers.
impl Clone for Real {
    fn clone(&self) -> Self {
        Self { start: self.start, ..Self::new() }
    }
}

impl Default for Real {
    fn default() -> Self {
        Self::new()
    }
}

#[handler]
impl ConsoleHandler for Real {
    fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        let mut stdout = io::stdout().lock();
        stdout.write_all(bytes).and_then(|()| stdout.flush())
    }

    fn write_error(&mut self, bytes: &[u8]) -> io::Result<()> {
        io::stderr().write_all(bytes)
    }

    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        uninterrupted(|| io::stdin().read(buffer))
    }

    fn read_until_newline(&mut self, line: &mut Vec<u8>) -> io::Result<usize> {
        io::stdin().lock().read_until(b'\n', line)
    }

    fn is_terminal(&mut self) -> bool {
        io::stdout().is_terminal()
    }

    fn is_error_terminal(&mut self) -> bool {
        io::stderr().is_terminal()
    }
}

file_handlers!(Real, |_real| Ok::<_, io::Error>(&RealFiles));

#[handler]
impl EnvironmentHandler for Real {
    fn args(&mut self) -> Vec<OsString> {
        env::args_os().skip(1).collect()
    }

    fn var_os(&mut self, name: &OsStr) -> Option<OsString> {
        env::var_os(name)
    }

    fn current_dir(&mut self) -> io::Result<PathBuf> {
        env::current_dir()
    }
}

#[handler]
impl ClockHandler for Real {
    fn now(&mut self) -> SystemTime {
        SystemTime::now()
    }

    fn elapsed(&mut self) -> Duration {
        self.start.elapsed()
    }

    fn sleep(&mut self, duration: Duration) {
        thread::sleep(duration);
    }
}

#[handler]
impl RandomHandler for Real {
    fn next_u64(&mut self) -> u64 {
        self.draws = self.draws.wrapping_add(1);
        self.key.hash_one(self.draws)
    }
}

#[handler]
impl ProcessHandler for Real {
    fn run(&mut self, command: &Command) -> io::Result<Output> {
        let mut child = process::Command::new(&command.program);
        if let Some(directory) = &command.current_dir {
            child.current_dir(directory);
        }
        if !command.inherits_env {
            child.env_clear();
        }
        for (name, value) in &command.env {
            match value {
                Some(value) => child.env(name, value),
                None => child.env_remove(name),
            };
        }
        let mut child =
            child.args(&command.args).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn()?;
        // A child that writes before it has read everything would block a parent that only writes.
        let (input, bytes) = (child.stdin.take(), command.stdin.clone());
        let feeder = thread::Builder::new().spawn(move || input.map_or(Ok(()), |mut input| input.write_all(&bytes)));
        let ended = child.wait_with_output()?;
        // A program need not read its input, and may have left it to a process that lives on.
        let feeder = feeder?;
        if feeder.is_finished()
            && let Ok(Err(error)) = feeder.join()
            && error.kind() != ErrorKind::BrokenPipe
        {
            return Err(error);
        }
        Ok(Output { code: ended.status.code(), stdout: ended.stdout, stderr: ended.stderr })
    }
}
