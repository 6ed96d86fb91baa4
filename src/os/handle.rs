//! Open files.

use super::files::info::FileInfo;
use std::boxed::Box;
use std::fmt::{self, Debug, Formatter};
use std::io::{self, ErrorKind, Read, SeekFrom, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;

/// A file that [`Real`](super::Real) or [`Memory`](super::Memory) has opened.
pub(super) trait OpenFile: Send + Sync {
    fn read(&self, buffer: &mut [u8]) -> io::Result<usize>;

    fn write_all(&self, bytes: &[u8]) -> io::Result<()>;

    fn seek(&self, to: SeekFrom) -> io::Result<u64>;

    fn set_len(&self, size: u64) -> io::Result<()>;

    fn sync_all(&self) -> io::Result<()>;

    fn info(&self) -> io::Result<FileInfo>;

    fn take_lock(&self, is_exclusive: bool, waits: bool) -> io::Result<()>;

    fn drop_lock(&self) -> io::Result<()>;
}

/// What is behind a handle: such a file, or a stream `S` of a user's handler.
enum Backing<S: ?Sized> {
    File(Arc<dyn OpenFile>),
    Stream(Box<S>),
}

impl<S: ?Sized> Backing<S> {
    fn file(&self) -> io::Result<&dyn OpenFile> {
        match self {
            Self::File(file) => Ok(&**file),
            Self::Stream(_) => unsupported(),
        }
    }
}

pub(super) fn unsupported<A>() -> io::Result<A> {
    Err(ErrorKind::Unsupported.into())
}

/// A file that is open for [`FileRead::read`](super::FileRead::read). Dropping it closes it, and lets go of its lock.
///
/// ```
/// # use graded::os::*;
/// let (mut file, mut buffer) = (Reader::new(&b"hi"[..]), [0; 8]);
/// assert_eq!(file.read_untracked(&mut buffer).unwrap(), 2);
/// ```
pub struct Reader(Backing<dyn Read + Send>);

impl Reader {
    /// For a handler: the file whose contents come from `source`. The two worlds can do nothing with it but read.
    pub fn new(source: impl Read + Send + 'static) -> Self {
        Self(Backing::Stream(Box::new(source)))
    }

    pub(super) fn of(file: Arc<dyn OpenFile>) -> Self {
        Self(Backing::File(file))
    }

    pub(super) fn file(&self) -> io::Result<&dyn OpenFile> {
        self.0.file()
    }

    /// For a handler: reads from the source, and tries again if a signal interrupts that.
    pub fn read_untracked(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        uninterrupted(|| match &mut self.0 {
            Backing::File(file) => file.read(buffer),
            Backing::Stream(source) => source.read(buffer),
        })
    }
}

impl Debug for Reader {
    fn fmt(&self, formatter: &mut Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Reader").finish_non_exhaustive()
    }
}

pub(super) fn uninterrupted<A>(mut call: impl FnMut() -> io::Result<A>) -> io::Result<A> {
    loop {
        match call() {
            Err(error) if error.kind() == ErrorKind::Interrupted => {}
            result => return result,
        }
    }
}

/// A file that is open for [`FileWrite::write`](super::FileWrite::write). Dropping it closes it, and lets go of its lock.
///
/// ```
/// # use graded::os::*;
/// let mut file = Writer::new("null".as_ref(), std::io::sink());
/// file.write_untracked(b"hi").unwrap();
/// assert!(file.path().ends_with("null") && file.reader().is_err());
/// ```
pub struct Writer {
    path: PathBuf,
    backing: Backing<dyn Write + Send>,
}

impl Writer {
    /// For a handler: the file at `path`, whose contents go to `sink`. The two worlds can do nothing with it but write.
    pub fn new(path: &Path, sink: impl Write + Send + 'static) -> Self {
        Self { path: path.into(), backing: Backing::Stream(Box::new(sink)) }
    }

    pub(super) fn of(path: &Path, file: Arc<dyn OpenFile>) -> Self {
        Self { path: path.into(), backing: Backing::File(file) }
    }

    pub(super) fn file(&self) -> io::Result<&dyn OpenFile> {
        self.backing.file()
    }

    /// The path that it was opened with.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// The same open file, for [`FileRead`](super::FileRead). The two share a position and a lock, until both are dropped.
    ///
    /// Reading needs the option `read`. A writer from [`new`](Self::new) has no reader, and gives `Unsupported`.
    pub fn reader(&self) -> io::Result<Reader> {
        match &self.backing {
            Backing::File(file) => Ok(Reader::of(Arc::clone(file))),
            Backing::Stream(_) => unsupported(),
        }
    }

    /// For a handler: writes all of `bytes` to the sink.
    pub fn write_untracked(&mut self, bytes: &[u8]) -> io::Result<()> {
        match &mut self.backing {
            Backing::File(file) => file.write_all(bytes),
            Backing::Stream(sink) => sink.write_all(bytes),
        }
    }
}

impl Debug for Writer {
    fn fmt(&self, formatter: &mut Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Writer").field("path", &self.path).finish_non_exhaustive()
    }
}
