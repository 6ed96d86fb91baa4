//! Tracked files and the console, for code that wants `std::io`'s traits.
//!
//! That code cannot return an abort, and may drop an error. So the adapter keeps either, and gives it when the callback
//! has ended. Nothing unwinds, and so a destructor may write.

use super::console::Console;
use super::file::{FileRead, FileWrite};
use super::handle::{Reader, Writer};
use crate::computation::base::Eff;
use crate::computation::body::block;
use crate::computation::clean_up::Parked;
use crate::computation::fence::Fence;
use crate::index::effect::{Effect, Env};
use crate::set::One;
use std::io::{self, ErrorKind, Read, Seek, SeekFrom, Write};
use std::string::ToString;

/// The handlers of `X`, and what has gone wrong in them.
struct Calls<'h, X: Effect> {
    env: Env<'h, One<X>>,
    failure: Option<io::Error>,
    abort: Option<Parked>,
}

impl<X: Effect> Calls<'_, X> {
    fn perform<A>(&mut self, step: impl Eff<One<X>, io::Result<A>>) -> io::Result<A> {
        if self.abort.is_none() {
            match step.run_in(self.env) {
                Ok(result) => return result,
                Err(abort) => self.abort = Some(Parked::new(&self.env, abort)),
            }
        }
        Err(io::Error::other("a handler has ended this computation"))
    }

    /// As `perform`, for a step whose failure loses data. A write may have failed half way, so none is tried after it.
    fn transfer<A>(&mut self, step: impl Eff<One<X>, io::Result<A>>) -> io::Result<A> {
        let failure = match self.failure.take() {
            Some(failure) => failure,
            None => match self.perform(step) {
                Ok(value) => return Ok(value),
                Err(failure) => failure,
            },
        };
        // `std` would try again for ever after an interruption.
        let kind = if failure.kind() == ErrorKind::Interrupted { ErrorKind::Other } else { failure.kind() };
        Err(io::Error::new(kind, self.failure.insert(failure).to_string()))
    }
}

/// `S`, with the `std::io` traits that go through the handlers of `X`.
pub struct Adapter<'h, X: Effect, S>(Calls<'h, X>, S);

fn adapted<X: Effect, S, A>(
    stream: S,
    work: impl FnOnce(&mut Adapter<'_, X, S>) -> io::Result<A>,
) -> impl Eff<One<X>, io::Result<A>> {
    block(move |env: Env<'_, One<X>>| {
        let mut adapter = Adapter(Calls { env, failure: None, abort: None }, stream);
        // A continuation must not pause under frames that this crate has not written.
        let (result, Calls { failure, abort, .. }) = ((Fence::raise(), work(&mut adapter)).1, adapter.0);
        abort.map_or(Ok(failure.map_or(result, Err)), |abort| Err(abort.resume(&env)))
    })
}

impl Reader {
    /// Lends the file to `work` as a `Read + Seek` whose calls go through the handlers. It has no buffer, so for `BufRead`
    /// or small reads, put a `BufReader` around it.
    ///
    /// If a read fails or a handler aborts, `work` sees errors from then on. When it returns, that error is the result,
    /// or that abort goes on. Only an abort of `work`'s own, which leaves it at once, takes the place of either.
    ///
    /// ```
    /// use graded::os::{FileRead, Memory, WithIo};
    /// use graded::prelude::*;
    /// use std::io::{self, BufRead, BufReader};
    ///
    /// #[effectful(FileRead)]
    /// fn lines() -> io::Result<Vec<String>> {
    ///     let mut file = FileRead::open("list".as_ref()).perform()?;
    ///     file.with_std(|file| BufReader::new(file).lines().collect()).perform()
    /// }
    ///
    /// assert_eq!(lines().with_io(Memory::new().with_file("list", "a\nb")).run()?, ["a", "b"]);
    /// # io::Result::Ok(())
    /// ```
    pub fn with_std<'f, A>(
        &'f mut self,
        work: impl FnOnce(&mut Adapter<'_, FileRead, &'f mut Self>) -> io::Result<A>,
    ) -> impl Eff<One<FileRead>, io::Result<A>> {
        adapted(self, work)
    }
}

impl Writer {
    /// Lends the file to `work` as a `Write + Seek`, as [`Reader::with_std`] does.
    ///
    /// So a write that fails in the `Drop` of a `BufWriter` or a compressor is the result too.
    ///
    /// ```
    /// # use graded::{os::*, prelude::*}; eff!({
    /// let mut file = FileWrite::create_new("note").perform()?;
    /// assert_eq!(file.with_std(|file| std::io::copy(&mut &b"hello"[..], file)).perform()?, 5);
    /// # std::io::Result::Ok(()) }).with_io(Memory::new()).run().unwrap();
    /// ```
    pub fn with_std<'f, A>(
        &'f mut self,
        work: impl FnOnce(&mut Adapter<'_, FileWrite, &'f mut Self>) -> io::Result<A>,
    ) -> impl Eff<One<FileWrite>, io::Result<A>> {
        adapted(self, work)
    }
}

impl Console {
    /// Lends standard input and output to `work` as one `Read + Write`, as [`Reader::with_std`] does.
    ///
    /// ```
    /// # use graded::{os::*, prelude::*}; eff!({
    /// use std::io::Write;
    /// Console::with_std(|console| writeln!(console, "hello")).perform()?;
    /// # std::io::Result::Ok(()) }).with_io(Memory::new()).run().unwrap();
    /// ```
    pub fn with_std<A>(
        work: impl FnOnce(&mut Adapter<'_, Self, ()>) -> io::Result<A>,
    ) -> impl Eff<One<Self>, io::Result<A>> {
        adapted((), work)
    }
}

impl Read for Adapter<'_, FileRead, &mut Reader> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.transfer(FileRead::read(self.1, buffer))
    }
}

impl Seek for Adapter<'_, FileRead, &mut Reader> {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        self.0.perform(FileRead::seek(self.1, to))
    }
}

impl Write for Adapter<'_, FileWrite, &mut Writer> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.transfer(FileWrite::write(self.1, bytes)).map(|()| bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl Seek for Adapter<'_, FileWrite, &mut Writer> {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        self.0.perform(FileWrite::seek(self.1, to))
    }
}

impl Read for Adapter<'_, Console, ()> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.transfer(Console::read(buffer))
    }
}

impl Write for Adapter<'_, Console, ()> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.transfer(Console::write(bytes)).map(|()| bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
