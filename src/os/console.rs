//! The standard streams.

use crate::index::categories::Os;
use crate::{effect, effectful};
use std::io;
use std::{format, string::String, vec::Vec};

/// Standard input, output and error. A closed pipe is an error of kind `BrokenPipe`, never a panic.
#[effect(category = Os)]
pub trait Console {
    /// Writes all of `bytes` to standard output, and flushes it.
    ///
    /// ```
    /// # use graded::{os::*, prelude::*};
    /// let mut world = Memory::new();
    /// Console::write(b"\x00").then(Console::write_error(b"oh")).with_io(&mut world).run().unwrap();
    /// assert_eq!((world.stdout(), world.stderr()), (&b"\x00"[..], &b"oh"[..]));
    /// ```
    fn write(bytes: &[u8]) -> io::Result<()>;
    /// Writes all of `bytes` to standard error.
    ///
    /// ```
    /// # use graded::{os::*, prelude::*}; eff!({
    /// Console::write_error(b"no such file\n").perform()?;
    /// # std::io::Result::Ok(()) }).with_io(Memory::new()).run().unwrap();
    /// ```
    fn write_error(bytes: &[u8]) -> io::Result<()>;
    /// Reads some of standard input into `buffer`, and returns how much. Zero is the end.
    ///
    /// ```
    /// # use graded::{os::*, prelude::*};
    /// assert_eq!(Console::read(&mut [0; 8]).with_io(Memory::new().with_stdin("yes")).run().unwrap(), 3);
    /// ```
    fn read(buffer: &mut [u8]) -> io::Result<usize>;
    /// Appends standard input to `line`, up to and including a newline, and returns how much.
    ///
    /// ```
    /// # use graded::{os::*, prelude::*};
    /// let mut line = Vec::new();
    /// Console::read_until_newline(&mut line).with_io(Memory::new().with_stdin("a\nb")).run().unwrap();
    /// assert_eq!(line, b"a\n");
    /// ```
    fn read_until_newline(line: &mut Vec<u8>) -> io::Result<usize>;

    /// Whether standard output is a terminal. A handler that leaves this out says no.
    ///
    /// ```
    /// # use graded::{os::*, prelude::*};
    /// assert!(!Console::is_terminal().with_io(Memory::new()).run());
    /// ```
    fn is_terminal() -> bool {
        false
    }

    /// The same, for standard error.
    ///
    /// ```
    /// # use graded::{os::*, prelude::*}; eff!({
    /// assert!(!Console::is_error_terminal().perform());
    /// # std::io::Result::Ok(()) }).with_io(Memory::new()).run().unwrap();
    /// ```
    fn is_error_terminal() -> bool {
        false
    }
}

impl Console {
    /// Writes `text` to standard output.
    ///
    /// ```
    /// # use graded::{os::*, prelude::*};
    /// let mut world = Memory::new();
    /// Console::print("name? ").with_io(&mut world).run().unwrap();
    /// assert_eq!(world.stdout(), b"name? ");
    /// ```
    #[effectful(Console)]
    pub fn print(text: &str) -> io::Result<()> {
        Self::write(text.as_bytes()).perform()
    }

    /// Writes `text` and a newline to standard output.
    ///
    /// ```
    /// # use graded::{os::*, prelude::*};
    /// let mut world = Memory::new();
    /// Console::println("hello").with_io(&mut world).run().unwrap();
    /// assert_eq!(world.stdout(), b"hello\n");
    /// ```
    #[effectful(Console)]
    pub fn println(text: &str) -> io::Result<()> {
        Self::print(&format!("{text}\n")).perform()
    }

    /// Writes `text` and a newline to standard error.
    ///
    /// ```
    /// # use graded::{os::*, prelude::*};
    /// let mut world = Memory::new();
    /// Console::eprintln("failed").with_io(&mut world).run().unwrap();
    /// assert_eq!(world.stderr(), b"failed\n");
    /// ```
    #[effectful(Console)]
    pub fn eprintln(text: &str) -> io::Result<()> {
        Self::write_error(format!("{text}\n").as_bytes()).perform()
    }

    /// The next line without its `\n` or `\r\n`, or `None` at the end. Text that is not UTF-8 is `InvalidData`.
    ///
    /// ```
    /// # use graded::{os::*, prelude::*};
    /// assert_eq!(Console::read_line().with_io(Memory::new().with_stdin("yes\r\n")).run().unwrap().unwrap(), "yes");
    /// ```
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
