//! Subprocesses.

use crate::effect;
use crate::index::categories::Os;
use std::ffi::OsString;
use std::{io, vec::Vec};

/// Runs other programs.
#[effect(category = Os)]
pub trait Process {
    /// Runs `command` to its end, and collects its output. A missing program is `NotFound`.
    ///
    /// A process that it leaves behind delays this only while it keeps the output or the error stream open.
    fn run(command: &Command) -> io::Result<Output>;
}

/// A program, its arguments and its input. No shell is involved.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Command {
    /// A name to look up in `PATH`, or a path.
    pub program: OsString,
    /// The arguments.
    pub args: Vec<OsString>,
    /// Its standard input.
    pub stdin: Vec<u8>,
}

impl Command {
    /// `program`, with no arguments and no input.
    pub fn new(program: impl Into<OsString>) -> Self {
        Self { program: program.into(), args: Vec::new(), stdin: Vec::new() }
    }

    /// Adds an argument.
    #[must_use]
    pub fn arg(mut self, argument: impl Into<OsString>) -> Self {
        self.args.push(argument.into());
        self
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
