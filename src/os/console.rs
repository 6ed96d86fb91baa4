//! The standard streams.

use crate::index::categories::Os;
use crate::{effect, effectful};
use std::io;
use std::{format, string::String, vec::Vec};

/// Standard input, output and error. A closed pipe is an error of kind `BrokenPipe`, never a panic.
#[effect(category = Os)]
pub trait Console {
    /// Writes all of `bytes` to standard output, and flushes it.
    fn write(bytes: &[u8]) -> io::Result<()>;
    /// Writes all of `bytes` to standard error.
    fn write_error(bytes: &[u8]) -> io::Result<()>;
    /// Reads some of standard input into `buffer`, and returns how much. Zero is the end.
    fn read(buffer: &mut [u8]) -> io::Result<usize>;
    /// Appends standard input to `line`, up to and including a newline, and returns how much.
    fn read_until_newline(line: &mut Vec<u8>) -> io::Result<usize>;

    /// Whether standard output is a terminal. A handler that leaves this out says no.
    fn is_terminal() -> bool {
        false
    }

    /// The same, for standard error.
    fn is_error_terminal() -> bool {
        false
    }
}

impl Console {
    /// Writes `text` to standard output.
    #[effectful(Console)]
    pub fn print(text: &str) -> io::Result<()> {
        Self::write(text.as_bytes()).perform()
    }

    /// Writes `text` and a newline to standard output.
    #[effectful(Console)]
    pub fn println(text: &str) -> io::Result<()> {
        Self::print(&format!("{text}\n")).perform()
    }

    /// Writes `text` and a newline to standard error.
    #[effectful(Console)]
    pub fn eprintln(text: &str) -> io::Result<()> {
        Self::write_error(format!("{text}\n").as_bytes()).perform()
    }

    /// The next line without its `\n` or `\r\n`, or `None` at the end. Text that is not UTF-8 is `InvalidData`.
    #[effectful(Console)]
    pub fn read_line() -> io::Result<Option<String>> {
        let mut line = Vec::new();
        if Self::read_until_newline(&mut line).perform()? == 0 {
            return Ok(None);
        }
        if line.pop_if(|last| *last == b'\n').is_some() {
            line.pop_if(|last| *last == b'\r');
        }
        super::file::decode(line).map(Some)
    }
}
