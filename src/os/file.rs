//! Files. Reading and writing are two effects, so a signature can promise to change nothing.

use crate::index::categories::Os;
use crate::{effect, effectful};
use std::io::{self, ErrorKind, Read, Write};
use std::path::{Path, PathBuf};
use std::{boxed::Box, string::String, vec::Vec};

/// Reads files and directories.
#[effect(category = Os)]
pub trait FileRead {
    /// Opens a file. A directory is an error of kind `IsADirectory`.
    fn open(path: &Path) -> io::Result<Reader>;
    /// Reads some of the file into `buffer`, and returns how much. Zero is the end.
    fn read(file: &mut Reader, buffer: &mut [u8]) -> io::Result<usize>;
    /// What `path` is, following links.
    fn metadata(path: &Path) -> io::Result<Metadata>;
    /// The paths in a directory, sorted.
    fn list(directory: &Path) -> io::Result<Vec<PathBuf>>;
}

impl FileRead {
    /// The whole file.
    #[effectful(FileRead)]
    pub fn read_all(path: impl AsRef<Path>) -> io::Result<Vec<u8>> {
        let mut file = Self::open(path.as_ref()).perform()?;
        let (mut contents, mut buffer) = (Vec::new(), [0; 8192]);
        loop {
            match Self::read(&mut file, &mut buffer).perform()? {
                0 => return Ok(contents),
                length => contents.extend_from_slice(&buffer[..length]),
            }
        }
    }

    /// The whole file, exactly as stored. Text that is not UTF-8 is `InvalidData`.
    #[effectful(FileRead)]
    pub fn read_to_string(path: impl AsRef<Path>) -> io::Result<String> {
        decode(Self::read_all(path).perform()?)
    }
}

pub(super) fn decode(bytes: Vec<u8>) -> io::Result<String> {
    String::from_utf8(bytes).map_err(|error| io::Error::new(ErrorKind::InvalidData, error))
}

/// Changes files and directories.
#[effect(category = Os)]
pub trait FileWrite {
    /// Opens a file, and empties or creates it.
    fn create(path: &Path) -> io::Result<Writer>;
    /// Opens or creates a file, to write at its end.
    fn append(path: &Path) -> io::Result<Writer>;
    /// Writes all of `bytes`. Nothing is buffered.
    fn write(file: &mut Writer, bytes: &[u8]) -> io::Result<()>;
    /// Removes a file.
    fn remove(path: &Path) -> io::Result<()>;
    /// Creates a directory, and those above it that are missing.
    fn create_dir_all(path: &Path) -> io::Result<()>;
}

impl FileWrite {
    /// Makes `contents` the whole file.
    #[effectful(FileWrite)]
    pub fn write_all(path: impl AsRef<Path>, contents: impl AsRef<[u8]>) -> io::Result<()> {
        let mut file = Self::create(path.as_ref()).perform()?;
        Self::write(&mut file, contents.as_ref()).perform()
    }
}

/// What a path is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Metadata {
    /// A regular file of this many bytes.
    File(u64),
    /// A directory.
    Directory,
    /// A pipe, a device or a socket.
    Other,
}

/// A file that is open for [`FileRead::read`]. Dropping it closes it.
pub struct Reader(Box<dyn Read + Send>);

impl Reader {
    /// For a handler: the file whose contents come from `source`.
    pub fn new(source: impl Read + Send + 'static) -> Self {
        Self(Box::new(source))
    }

    /// For a handler: reads from the source, and tries again if a signal interrupts that.
    pub fn read_untracked(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        read_uninterrupted(&mut self.0, buffer)
    }
}

pub(super) fn read_uninterrupted(source: &mut impl Read, buffer: &mut [u8]) -> io::Result<usize> {
    loop {
        match source.read(buffer) {
            Err(error) if error.kind() == ErrorKind::Interrupted => {}
            result => return result,
        }
    }
}

/// A file that is open for [`FileWrite::write`]. Dropping it closes it.
pub struct Writer {
    path: PathBuf,
    sink: Box<dyn Write + Send>,
}

impl Writer {
    /// For a handler: the file at `path`, whose contents go to `sink`.
    pub fn new(path: &Path, sink: impl Write + Send + 'static) -> Self {
        Self { path: path.into(), sink: Box::new(sink) }
    }

    /// The path that it was opened with.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// For a handler: writes all of `bytes` to the sink.
    pub fn write_untracked(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.sink.write_all(bytes)
    }
}
