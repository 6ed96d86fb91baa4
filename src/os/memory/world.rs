//! The world in memory.

use super::disk::Disk;
use crate::handler;
use crate::os::clock::{ClockHandler, after_epoch};
use crate::os::console::ConsoleHandler;
use crate::os::environment::EnvironmentHandler;
use crate::os::file_system::{FileSystem, file_handlers};
use crate::os::files::options::OpenOptions;
use crate::os::process::{Command, Output, ProcessHandler};
use crate::os::random::{RandomHandler, split_mix};
use std::collections::{BTreeMap, VecDeque};
use std::ffi::{OsStr, OsString};
use std::io::{self, BufRead, ErrorKind, Read};
use std::ops::RangeBounds;
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};
use std::{boxed::Box, vec::Vec};

/// A deterministic world for tests. Set it up with the `with_` methods, and pass it as `&mut` to look
/// at it afterwards.
///
/// It starts with an empty root directory, which is also the working directory. Its clock starts at the
/// Unix epoch and moves only by sleeping. Files behave as on Linux, for a user who owns them all and is not root.
///
/// ```
/// # use graded::{os::*, prelude::*};
/// let mut world = Memory::new().with_file("in", "text");
/// FileWrite::copy("in", "out").with_io(&mut world).run().unwrap();
/// assert_eq!(world.file("out").unwrap(), b"text");
/// ```
#[derive(Default)]
#[must_use]
pub struct Memory {
    stdin: VecDeque<u8>,
    stdout: Vec<u8>,
    stdout_capacity: Option<usize>,
    stderr: Vec<u8>,
    is_terminal: bool,
    pub(super) disk: Disk,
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
    ///
    /// ```
    /// # use graded::{os::*, prelude::*};
    /// assert_eq!(Console::read_line().with_io(Memory::new().with_stdin("yes\n")).run().unwrap().unwrap(), "yes");
    /// ```
    pub fn with_stdin(self, input: impl Into<Vec<u8>>) -> Self {
        Self { stdin: input.into().into(), ..self }
    }

    /// Makes standard output a pipe that closes after `bytes`.
    ///
    /// ```
    /// # use graded::{os::*, prelude::*};
    /// assert!(Console::print("long").with_io(Memory::new().with_stdout_closing_after(2)).run().is_err());
    /// ```
    #[inline]
    pub fn with_stdout_closing_after(self, bytes: usize) -> Self {
        Self { stdout_capacity: Some(bytes), ..self }
    }

    /// Adds a file, and the directories above it.
    ///
    /// ```
    /// # use graded::{os::*, prelude::*};
    /// assert_eq!(Memory::new().with_file("a/b", "text").file("a/b").unwrap(), b"text");
    /// ```
    ///
    /// # Panics
    ///
    /// If no file can be at `path`: for example, it is a directory, leads through a file, or is not a valid path.
    pub fn with_file(self, path: impl AsRef<Path>, contents: impl AsRef<[u8]>) -> Self {
        let path = path.as_ref();
        let added = self.disk.create_dir_all(path.parent().unwrap_or(path));
        let options = OpenOptions::new().write(true).create(true).truncate(true);
        let added = added.and_then(|()| self.disk.open(path, options)?.write_all(contents.as_ref()));
        added.unwrap_or_else(|error| panic!("cannot add the file {}: {error}", path.display()));
        self
    }

    /// Adds a directory, and those above it.
    ///
    /// ```
    /// # use graded::{os::*, prelude::*};
    /// assert!(FileRead::exists("a").with_io(Memory::new().with_directory("a/b")).run().unwrap());
    /// ```
    ///
    /// # Panics
    ///
    /// If no directory can be at `path`: for example, a file or a dangling link is there or on the way.
    pub fn with_directory(self, path: impl AsRef<Path>) -> Self {
        let path = path.as_ref();
        self.disk
            .create_dir_all(path)
            .unwrap_or_else(|error| panic!("cannot add the directory {}: {error}", path.display()));
        self
    }

    /// Adds a symbolic link to `original`, and the directories above the link.
    ///
    /// ```
    /// # use graded::{os::*, prelude::*};
    /// assert_eq!(Memory::new().with_file("a", "text").with_symlink("a", "link").file("link").unwrap(), b"text");
    /// ```
    ///
    /// # Panics
    ///
    /// If no link can be made: for example, something is at `link` already, or `original` is empty.
    pub fn with_symlink(self, original: impl AsRef<Path>, link: impl AsRef<Path>) -> Self {
        let link = link.as_ref();
        let added = self.disk.create_dir_all(link.parent().unwrap_or(link));
        let added = added.and_then(|()| self.disk.symlink(original.as_ref(), link));
        added.unwrap_or_else(|error| panic!("cannot add the link {}: {error}", link.display()));
        self
    }

    /// Makes the operations with these numbers fail, with an error of kind `Other`. They count from zero, from now on.
    ///
    /// Every operation that gives an `io::Result` counts. One that fails does nothing, but if the first is a write to a
    /// file, it writes half.
    /// `n..=n` is one bad operation. `n..` is like a crash, since no clean-up works either. `..0` is a restart.
    ///
    /// ```
    /// use graded::os::{FileWrite, Memory, WithIo};
    /// use graded::prelude::*;
    ///
    /// #[effectful(FileWrite)]
    /// fn save(text: &str) -> std::io::Result<()> {
    ///     FileWrite::write_all("draft", text).perform()?;
    ///     FileWrite::rename("draft", "saved").perform()
    /// }
    ///
    /// for n in 0.. {
    ///     let mut world = Memory::new().with_file("saved", "old").with_failures(n..=n);
    ///     let result = save("new").with_io(&mut world).run();
    ///     assert_eq!(world.file("saved").unwrap(), if result.is_ok() { b"new" } else { b"old" });
    ///     if !world.has_failed() {
    ///         break;
    ///     }
    /// }
    /// ```
    pub fn with_failures(self, numbers: impl RangeBounds<usize>) -> Self {
        self.disk.fail(numbers);
        self
    }

    /// Makes standard output and standard error a terminal.
    ///
    /// ```
    /// # use graded::{os::*, prelude::*};
    /// assert!(Console::is_terminal().with_io(Memory::new().with_terminal()).run());
    /// ```
    #[inline]
    pub fn with_terminal(self) -> Self {
        Self { is_terminal: true, ..self }
    }

    /// Sets the arguments.
    ///
    /// ```
    /// # use graded::{os::*, prelude::*};
    /// assert_eq!(Environment::args().with_io(Memory::new().with_args(["-v"])).run(), ["-v"]);
    /// ```
    pub fn with_args(self, args: impl IntoIterator<Item: Into<OsString>>) -> Self {
        Self { args: args.into_iter().map(Into::into).collect(), ..self }
    }

    /// Sets an environment variable.
    ///
    /// ```
    /// # use graded::{os::*, prelude::*};
    /// assert_eq!(Environment::var("LANG").with_io(Memory::new().with_var("LANG", "C")).run().unwrap(), "C");
    /// ```
    pub fn with_var(mut self, name: impl Into<OsString>, value: impl Into<OsString>) -> Self {
        self.vars.insert(name.into(), value.into());
        self
    }

    /// Starts the clock this long after the Unix epoch.
    ///
    /// ```
    /// # use graded::{os::*, prelude::*};
    /// let day = std::time::Duration::from_secs(86_400);
    /// assert_eq!(Clock::now().with_io(Memory::new().with_time(day)).run(), std::time::UNIX_EPOCH + day);
    /// ```
    #[inline]
    pub fn with_time(self, since_epoch: Duration) -> Self {
        self.disk.set_clock(after_epoch(since_epoch.saturating_add(self.elapsed)));
        Self { start: since_epoch, ..self }
    }

    /// Seeds the random numbers.
    ///
    /// ```
    /// # use graded::{os::*, prelude::*};
    /// let first = |seed| Random::next_u64().with_io(Memory::new().with_seed(seed)).run();
    /// assert!(first(1) == first(1) && first(1) != first(2));
    /// ```
    #[inline]
    pub fn with_seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Installs a program.
    ///
    /// ```
    /// # use graded::{os::*, prelude::*};
    /// let world = Memory::new().with_program("false", |_| Output { code: Some(1), stdout: vec![], stderr: vec![] });
    /// assert_eq!(Process::run(&Command::new("false")).with_io(world).run().unwrap().code, Some(1));
    /// ```
    pub fn with_program(
        mut self,
        name: impl Into<OsString>,
        run: impl FnMut(&Command) -> Output + Send + 'static,
    ) -> Self {
        self.programs.insert(name.into(), Box::new(run));
        self
    }

    /// What has been written to standard output.
    ///
    /// ```
    /// # use graded::{os::*, prelude::*};
    /// let mut world = Memory::new();
    /// Console::println("done").with_io(&mut world).run().unwrap();
    /// assert_eq!(world.stdout(), b"done\n");
    /// ```
    #[inline]
    pub fn stdout(&self) -> &[u8] {
        &self.stdout
    }

    /// What has been written to standard error.
    ///
    /// ```
    /// # use graded::{os::*, prelude::*};
    /// let mut world = Memory::new();
    /// Console::eprintln("failed").with_io(&mut world).run().unwrap();
    /// assert_eq!(world.stderr(), b"failed\n");
    /// ```
    #[inline]
    pub fn stderr(&self) -> &[u8] {
        &self.stderr
    }

    /// The contents of a file, if there is one at `path`.
    pub fn file(&self, path: impl AsRef<Path>) -> Option<Vec<u8>> {
        self.disk.contents(path.as_ref())
    }

    /// Whether an operation has failed because of [`with_failures`](Self::with_failures).
    pub fn has_failed(&self) -> bool {
        self.disk.has_failed()
    }
}

#[handler]
impl ConsoleHandler for Memory {
    fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.disk.attempt()?;
        let room = self.stdout_capacity.map_or(usize::MAX, |capacity| capacity.saturating_sub(self.stdout.len()));
        self.stdout.extend(bytes.iter().take(room));
        if bytes.len() > room { Err(ErrorKind::BrokenPipe.into()) } else { Ok(()) }
    }

    fn write_error(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.disk.attempt()?;
        self.stderr.extend(bytes);
        Ok(())
    }

    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.disk.attempt()?;
        self.stdin.read(buffer)
    }

    fn read_until_newline(&mut self, line: &mut Vec<u8>) -> io::Result<usize> {
        self.disk.attempt()?;
        self.stdin.read_until(b'\n', line)
    }

    fn is_terminal(&mut self) -> bool {
        self.is_terminal
    }

    fn is_error_terminal(&mut self) -> bool {
        self.is_terminal
    }
}

file_handlers!(Memory, |memory| memory.disk.attempt());

#[handler]
impl EnvironmentHandler for Memory {
    fn args(&mut self) -> Vec<OsString> {
        self.args.clone()
    }

    fn var_os(&mut self, name: &OsStr) -> Option<OsString> {
        self.vars.get(name).cloned()
    }

    fn current_dir(&mut self) -> io::Result<PathBuf> {
        self.disk.attempt()?;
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
        self.disk.set_clock(after_epoch(self.start.saturating_add(self.elapsed)));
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
        self.disk.attempt()?;
        let variables = command.env.iter().filter_map(|(name, value)| Some([name, value.as_ref()?])).flatten();
        let mut words = command.args.iter().chain([&command.program]).chain(variables);
        if words.any(|word| word.as_encoded_bytes().contains(&0)) {
            return Err(ErrorKind::InvalidInput.into());
        }
        if let Some(directory) = &command.current_dir {
            self.disk.enter(directory)?;
        }
        self.programs
            .get_mut(&command.program)
            .map(|program| program(command))
            .ok_or_else(|| ErrorKind::NotFound.into())
    }
}
