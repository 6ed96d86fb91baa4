//! The handlers in memory.

mod files;

use super::clock::{ClockHandler, after_epoch};
use super::console::ConsoleHandler;
use super::environment::EnvironmentHandler;
use super::file::{FileReadHandler, FileWriteHandler, Metadata, Reader, Writer};
use super::process::{Command, Output, ProcessHandler};
use super::random::{RandomHandler, split_mix};
use crate::handler;
use files::Files;
use std::collections::{BTreeMap, VecDeque};
use std::ffi::{OsStr, OsString};
use std::io::{self, BufRead, ErrorKind, Read};
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};
use std::{boxed::Box, vec::Vec};

/// A deterministic world for tests. Set it up with the `with_` methods, and pass it as `&mut` to look
/// at it afterwards.
///
/// It starts with an empty root directory, which is also the working directory. Its clock starts at the
/// Unix epoch and moves only by sleeping. Errors have the kinds that Linux gives. There are no links
/// and no permissions.
#[derive(Default)]
#[must_use]
pub struct Memory {
    stdin: VecDeque<u8>,
    stdout: Vec<u8>,
    stdout_capacity: Option<usize>,
    stderr: Vec<u8>,
    files: Files,
    args: Vec<OsString>,
    vars: BTreeMap<OsString, OsString>,
    start: Duration,
    elapsed: Duration,
    seed: u64,
    programs: BTreeMap<OsString, Box<dyn FnMut(&Command) -> Output + Send>>,
}

impl Memory {
    /// An empty world.
    #[inline]
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets standard input.
    pub fn with_stdin(self, input: impl Into<Vec<u8>>) -> Self {
        Self { stdin: input.into().into(), ..self }
    }

    /// Makes standard output a pipe that closes after `bytes`.
    #[inline]
    pub fn with_stdout_closing_after(self, bytes: usize) -> Self {
        Self { stdout_capacity: Some(bytes), ..self }
    }

    /// Adds a file, and the directories above it.
    ///
    /// # Panics
    ///
    /// If no file can be at `path`, because it is a directory or leads through a file.
    pub fn with_file(mut self, path: impl AsRef<Path>, contents: impl AsRef<[u8]>) -> Self {
        let path = path.as_ref();
        let added = self.files.create_dir_all(path.parent().unwrap_or(path));
        let added = added.and_then(|()| self.files.open_for_writing(path, false)?.write_untracked(contents.as_ref()));
        added.unwrap_or_else(|error| panic!("cannot add the file {}: {error}", path.display()));
        self
    }

    /// Adds a directory, and those above it.
    ///
    /// # Panics
    ///
    /// If `path` is a file or leads through one.
    pub fn with_directory(mut self, path: impl AsRef<Path>) -> Self {
        let path = path.as_ref();
        self.files
            .create_dir_all(path)
            .unwrap_or_else(|error| panic!("cannot add the directory {}: {error}", path.display()));
        self
    }

    /// Sets the arguments.
    pub fn with_args(self, args: impl IntoIterator<Item: Into<OsString>>) -> Self {
        Self { args: args.into_iter().map(Into::into).collect(), ..self }
    }

    /// Sets an environment variable.
    pub fn with_var(mut self, name: impl Into<OsString>, value: impl Into<OsString>) -> Self {
        self.vars.insert(name.into(), value.into());
        self
    }

    /// Starts the clock this long after the Unix epoch.
    #[inline]
    pub fn with_time(self, since_epoch: Duration) -> Self {
        Self { start: since_epoch, ..self }
    }

    /// Seeds the random numbers.
    #[inline]
    pub fn with_seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Installs a program.
    pub fn with_program(
        mut self,
        name: impl Into<OsString>,
        run: impl FnMut(&Command) -> Output + Send + 'static,
    ) -> Self {
        self.programs.insert(name.into(), Box::new(run));
        self
    }

    /// What has been written to standard output.
    #[inline]
    pub fn stdout(&self) -> &[u8] {
        &self.stdout
    }

    /// What has been written to standard error.
    #[inline]
    pub fn stderr(&self) -> &[u8] {
        &self.stderr
    }

    /// The contents of a file, if there is one at `path`.
    pub fn file(&self, path: impl AsRef<Path>) -> Option<Vec<u8>> {
        self.files.contents(path.as_ref())
    }
}

#[handler]
impl ConsoleHandler for Memory {
    fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        let room = self.stdout_capacity.map_or(usize::MAX, |capacity| capacity.saturating_sub(self.stdout.len()));
        self.stdout.extend(bytes.iter().take(room));
        if bytes.len() > room { Err(ErrorKind::BrokenPipe.into()) } else { Ok(()) }
    }

    fn write_error(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.stderr.extend(bytes);
        Ok(())
    }

    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.stdin.read(buffer)
    }

    fn read_until_newline(&mut self, line: &mut Vec<u8>) -> io::Result<usize> {
        self.stdin.read_until(b'\n', line)
    }
}

#[handler]
impl FileReadHandler for Memory {
    fn open(&mut self, path: &Path) -> io::Result<Reader> {
        self.files.open(path)
    }

    fn read(&mut self, file: &mut Reader, buffer: &mut [u8]) -> io::Result<usize> {
        file.read_untracked(buffer)
    }

    fn metadata(&mut self, path: &Path) -> io::Result<Metadata> {
        self.files.metadata(path)
    }

    fn list(&mut self, directory: &Path) -> io::Result<Vec<PathBuf>> {
        self.files.list(directory)
    }
}

#[handler]
impl FileWriteHandler for Memory {
    fn create(&mut self, path: &Path) -> io::Result<Writer> {
        self.files.open_for_writing(path, false)
    }

    fn append(&mut self, path: &Path) -> io::Result<Writer> {
        self.files.open_for_writing(path, true)
    }

    fn write(&mut self, file: &mut Writer, bytes: &[u8]) -> io::Result<()> {
        file.write_untracked(bytes)
    }

    fn remove(&mut self, path: &Path) -> io::Result<()> {
        self.files.remove(path)
    }

    fn create_dir_all(&mut self, path: &Path) -> io::Result<()> {
        self.files.create_dir_all(path)
    }
}

#[handler]
impl EnvironmentHandler for Memory {
    fn args(&mut self) -> Vec<OsString> {
        self.args.clone()
    }

    fn var_os(&mut self, name: &OsStr) -> Option<OsString> {
        self.vars.get(name).cloned()
    }

    fn current_dir(&mut self) -> io::Result<PathBuf> {
        Ok("/".into())
    }
}

#[handler]
impl ClockHandler for Memory {
    fn now(&mut self) -> SystemTime {
        after_epoch(self.start.saturating_add(self.elapsed))
    }

    fn elapsed(&mut self) -> Duration {
        self.elapsed
    }

    fn sleep(&mut self, duration: Duration) {
        self.elapsed = self.elapsed.saturating_add(duration);
    }
}

/// The sequence for a seed is fixed, so tests may rely on it.
#[handler]
impl RandomHandler for Memory {
    fn next_u64(&mut self) -> u64 {
        split_mix(&mut self.seed)
    }
}

#[handler]
impl ProcessHandler for Memory {
    fn run(&mut self, command: &Command) -> io::Result<Output> {
        if command.args.iter().chain([&command.program]).any(|word| word.as_encoded_bytes().contains(&0)) {
            return Err(ErrorKind::InvalidInput.into());
        }
        self.programs
            .get_mut(&command.program)
            .map(|program| program(command))
            .ok_or_else(|| ErrorKind::NotFound.into())
    }
}
