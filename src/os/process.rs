//! Subprocesses.

use crate::effect;
use crate::index::categories::Os;
use std::collections::BTreeMap;
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::{io, vec::Vec};

/// Runs other programs.
#[effect(category = Os)]
pub trait Process {
    /// Runs `command` to its end, and collects its output. A missing program is `NotFound`.
    ///
    /// A process that it leaves behind delays this only while it keeps the output or the error stream open.
    ///
    /// ```
    /// # use graded::{os::*, prelude::*};
    /// let cat = |command: &Command| Output { code: Some(0), stdout: command.stdin.clone(), stderr: Vec::new() };
    /// let command = Command::new("cat").stdin("text");
    /// assert_eq!(Process::run(&command).with_io(Memory::new().with_program("cat", cat)).run().unwrap().stdout, b"text");
    /// ```
    fn run(command: &Command) -> io::Result<Output>;
}

/// A program, with its arguments, input and surroundings. No shell is involved.
///
/// ```
/// # use graded::{os::*, prelude::*};
/// let command = Command::new("git").arg("status").current_dir("/src").env_clear().env("LANG", "C").env_remove("PAGER");
/// assert_eq!((command.args.len(), command.inherits_env), (1, false));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Command {
    /// A name to look up in `PATH`, or a path.
    pub program: OsString,
    /// The arguments.
    pub args: Vec<OsString>,
    /// Its standard input.
    pub stdin: Vec<u8>,
    /// The directory that it starts in, if not this process's.
    pub current_dir: Option<PathBuf>,
    /// The variables that are set for it, or with `None` removed.
    pub env: BTreeMap<OsString, Option<OsString>>,
    /// Whether it gets this process's other variables.
    pub inherits_env: bool,
}

impl Command {
    /// `program`, with no arguments and no input.
    pub fn new(program: impl Into<OsString>) -> Self {
        Self {
            program: program.into(),
            args: Vec::new(),
            stdin: Vec::new(),
            current_dir: None,
            env: BTreeMap::new(),
            inherits_env: true,
        }
    }

    /// Adds an argument.
    #[must_use]
    pub fn arg(mut self, argument: impl Into<OsString>) -> Self {
        self.args.push(argument.into());
        self
    }

    /// Sets the directory that it starts in.
    #[must_use]
    pub fn current_dir(self, directory: impl AsRef<Path>) -> Self {
        Self { current_dir: Some(directory.as_ref().into()), ..self }
    }

    /// Sets a variable.
    #[must_use]
    pub fn env(mut self, name: impl Into<OsString>, value: impl Into<OsString>) -> Self {
        self.env.insert(name.into(), Some(value.into()));
        self
    }

    /// Removes a variable.
    #[must_use]
    pub fn env_remove(mut self, name: impl Into<OsString>) -> Self {
        self.env.insert(name.into(), None);
        self
    }

    /// Removes every variable, those that have been set here too.
    #[must_use]
    pub fn env_clear(self) -> Self {
        Self { env: BTreeMap::new(), inherits_env: false, ..self }
    }

    /// Sets the input.
    #[must_use]
    pub fn stdin(self, input: impl Into<Vec<u8>>) -> Self {
        Self { stdin: input.into(), ..self }
    }
}

/// How a program ended.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Output {
    /// Its exit code, or `None` if a signal killed it.
    pub code: Option<i32>,
    /// Its standard output.
    pub stdout: Vec<u8>,
    /// Its standard error.
    pub stderr: Vec<u8>,
}
