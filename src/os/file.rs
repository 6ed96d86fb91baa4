//! Files. Reading and writing are two effects, so a signature can promise to change nothing.

use super::files::info::{DirEntry, FileInfo, Permissions};
use super::files::options::OpenOptions;
use super::handle::{Reader, Writer, unsupported};
use crate::index::categories::Os;
use crate::{effect, effectful};
use std::io::{self, ErrorKind, SeekFrom};
use std::path::{Path, PathBuf};
use std::time::SystemTime;
use std::{string::String, vec, vec::Vec};

/// Reads files and directories.
///
/// An operation that a handler leaves out gives an error of kind `Unsupported`. A handler takes each path as a `&Path`.
///
/// ```
/// # use graded::{os::*, prelude::*}; eff!({
/// FileWrite::write_all("note", "hello").perform()?;
/// let (mut file, mut buffer) = (FileRead::open("note".as_ref()).perform()?, [0; 8]);
/// FileRead::seek(&mut file, std::io::SeekFrom::Start(3)).perform()?;
/// assert_eq!(FileRead::read(&mut file, &mut buffer).perform()?, 2);
/// assert_eq!(FileRead::file_metadata(&file).perform()?.len, 5);
/// # std::io::Result::Ok(()) }).with_io(Memory::new()).run().unwrap();
/// ```
#[effect(category = Os)]
pub trait FileRead {
    /// Opens a file. A directory is an error of kind `IsADirectory`.
    ///
    /// ```
    /// # use graded::{os::*, prelude::*}; eff!({
    /// FileWrite::write_all("note", "text").perform()?;
    /// let (mut file, mut start) = (FileRead::open("note".as_ref()).perform()?, [0; 2]);
    /// FileRead::read(&mut file, &mut start).perform()?;
    /// assert_eq!(&start, b"te");
    /// # std::io::Result::Ok(()) }).with_io(Memory::new()).run().unwrap();
    /// ```
    fn open(path: &Path) -> io::Result<Reader>;
    /// Reads some of the file into `buffer`, and returns how much. Zero is the end.
    fn read(file: &mut Reader, buffer: &mut [u8]) -> io::Result<usize>;
    /// What `path` is, following links.
    ///
    /// ```
    /// # use graded::{os::*, prelude::*}; eff!({
    /// FileWrite::write_all("note", "hello").perform()?;
    /// assert_eq!(FileRead::metadata("note".as_ref()).perform()?, Metadata::File(5));
    /// # std::io::Result::Ok(()) }).with_io(Memory::new()).run().unwrap();
    /// ```
    fn metadata(path: &Path) -> io::Result<Metadata>;
    /// The paths in a directory, sorted.
    ///
    /// ```
    /// # use graded::{os::*, prelude::*}; eff!({
    /// FileWrite::create_dir_all("a/b".as_ref()).perform()?;
    /// assert!(FileRead::list("a".as_ref()).perform()?[0].ends_with("a/b"));
    /// # std::io::Result::Ok(()) }).with_io(Memory::new()).run().unwrap();
    /// ```
    fn list(directory: &Path) -> io::Result<Vec<PathBuf>>;

    /// The names in a directory, with their kinds, sorted.
    ///
    /// ```
    /// # use graded::{os::*, prelude::*}; eff!({
    /// FileWrite::write_all("note", "hello").perform()?;
    /// let entries = FileRead::read_dir("/").perform()?;
    /// assert!(entries[0].file_name() == "note" && entries[0].file_type().is_file());
    /// # std::io::Result::Ok(()) }).with_io(Memory::new()).run().unwrap();
    /// ```
    fn read_dir(directory: impl AsRef<Path>) -> io::Result<Vec<DirEntry>> {
        _ = directory;
        unsupported()
    }

    /// All that is known of `path`, following links. It is `std::fs::metadata`.
    ///
    /// ```
    /// # use graded::{os::*, prelude::*}; eff!({
    /// FileWrite::create_dir("logs").perform()?;
    /// assert!(FileRead::full_metadata("logs").perform()?.is_dir());
    /// # std::io::Result::Ok(()) }).with_io(Memory::new()).run().unwrap();
    /// ```
    fn full_metadata(path: impl AsRef<Path>) -> io::Result<FileInfo> {
        _ = path;
        unsupported()
    }

    /// The same, but of a link itself.
    ///
    /// ```
    /// # use graded::{os::*, prelude::*}; eff!({
    /// FileWrite::symlink("/", "link").perform()?;
    /// assert!(FileRead::symlink_metadata("link").perform()?.is_symlink());
    /// assert!(FileRead::full_metadata("link").perform()?.is_dir());
    /// # std::io::Result::Ok(()) }).with_io(Memory::new()).run().unwrap();
    /// ```
    fn symlink_metadata(path: impl AsRef<Path>) -> io::Result<FileInfo> {
        _ = path;
        unsupported()
    }

    /// The same, of an open file.
    fn file_metadata(file: &Reader) -> io::Result<FileInfo> {
        _ = file;
        unsupported()
    }

    /// What a symbolic link holds.
    ///
    /// ```
    /// # use graded::{os::*, prelude::*}; eff!({
    /// FileWrite::symlink("target", "link").perform()?;
    /// assert_eq!(FileRead::read_link("link").perform()?, std::path::Path::new("target"));
    /// # std::io::Result::Ok(()) }).with_io(Memory::new()).run().unwrap();
    /// ```
    fn read_link(path: impl AsRef<Path>) -> io::Result<PathBuf> {
        _ = path;
        unsupported()
    }

    /// The absolute path with no links, `.` or `..` in it. It must exist.
    ///
    /// ```
    /// # use graded::{os::*, prelude::*}; eff!({
    /// FileWrite::create_dir_all("a/b".as_ref()).perform()?;
    /// assert_eq!(FileRead::canonicalize("a/b/..").perform()?.to_str(), Some("/a"));
    /// # std::io::Result::Ok(()) }).with_io(Memory::new()).run().unwrap();
    /// ```
    fn canonicalize(path: impl AsRef<Path>) -> io::Result<PathBuf> {
        _ = path;
        unsupported()
    }

    /// Moves the position, and returns it.
    ///
    /// ```
    /// # use graded::{os::*, prelude::*}; eff!({
    /// FileWrite::write_all("note", "text").perform()?;
    /// let mut file = FileRead::open("note".as_ref()).perform()?;
    /// assert_eq!(FileRead::seek(&mut file, std::io::SeekFrom::End(-1)).perform()?, 3);
    /// # std::io::Result::Ok(()) }).with_io(Memory::new()).run().unwrap();
    /// ```
    fn seek(file: &mut Reader, to: SeekFrom) -> io::Result<u64> {
        _ = (file, to);
        unsupported()
    }

    /// Takes a lock that other readers may share. Unless it `waits`, a rival is an error of kind `WouldBlock`.
    ///
    /// ```
    /// # use graded::{os::*, prelude::*}; eff!({
    /// FileWrite::write_all("lock", "").perform()?;
    /// let file = FileRead::open("lock".as_ref()).perform()?;
    /// FileRead::take_lock(&file, false).perform()?;
    /// FileRead::drop_lock(&file).perform()?;
    /// # std::io::Result::Ok(()) }).with_io(Memory::new()).run().unwrap();
    /// ```
    fn take_lock(file: &Reader, waits: bool) -> io::Result<()> {
        _ = (file, waits);
        unsupported()
    }

    /// Lets go of the lock.
    fn drop_lock(file: &Reader) -> io::Result<()> {
        _ = file;
        unsupported()
    }
}

impl FileRead {
    /// Waits for a lock that other readers may share. It is advisory, except on Windows.
    ///
    /// ```
    /// # use graded::{os::*, prelude::*}; eff!({
    /// FileWrite::write_all("note", "hello").perform()?;
    /// let [one, other] = [FileRead::open("note".as_ref()).perform()?, FileRead::open("note".as_ref()).perform()?];
    /// FileRead::lock_shared(&one).perform()?;
    /// FileRead::try_lock_shared(&other).perform()?;
    /// FileRead::unlock(&one).perform()?;
    /// # std::io::Result::Ok(()) }).with_io(Memory::new()).run().unwrap();
    /// ```
    #[effectful(FileRead)]
    pub fn lock_shared(file: &Reader) -> io::Result<()> {
        Self::take_lock(file, true).perform()
    }

    /// The same, but in place of waiting it gives an error of kind `WouldBlock`.
    #[effectful(FileRead)]
    pub fn try_lock_shared(file: &Reader) -> io::Result<()> {
        Self::take_lock(file, false).perform()
    }

    /// Lets go of the lock.
    #[effectful(FileRead)]
    pub fn unlock(file: &Reader) -> io::Result<()> {
        Self::drop_lock(file).perform()
    }

    /// The whole file.
    ///
    /// ```
    /// # use graded::{os::*, prelude::*}; eff!({
    /// FileWrite::write_all("note", [0, 255]).perform()?;
    /// assert_eq!(FileRead::read_all("note").perform()?, [0, 255]);
    /// # std::io::Result::Ok(()) }).with_io(Memory::new()).run().unwrap();
    /// ```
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
    ///
    /// ```
    /// # use graded::{os::*, prelude::*}; eff!({
    /// FileWrite::write_all("note", "hello").perform()?;
    /// assert_eq!(FileRead::read_to_string("note").perform()?, "hello");
    /// # std::io::Result::Ok(()) }).with_io(Memory::new()).run().unwrap();
    /// ```
    #[effectful(FileRead)]
    pub fn read_to_string(path: impl AsRef<Path>) -> io::Result<String> {
        decode(Self::read_all(path).perform()?)
    }

    /// Whether there is anything at `path`, following links. It is an error if that cannot be told.
    ///
    /// ```
    /// # use graded::{os::*, prelude::*}; eff!({
    /// assert!(!FileRead::exists("note").perform()?);
    /// # std::io::Result::Ok(()) }).with_io(Memory::new()).run().unwrap();
    /// ```
    #[effectful(FileRead)]
    pub fn exists(path: impl AsRef<Path>) -> io::Result<bool> {
        match Self::metadata(path.as_ref()).perform() {
            Err(error) if error.kind() == ErrorKind::NotFound => Ok(false),
            found => found.map(|_| true),
        }
    }
}

pub(super) fn decode(bytes: Vec<u8>) -> io::Result<String> {
    String::from_utf8(bytes).map_err(|error| io::Error::new(ErrorKind::InvalidData, error))
}

/// Changes files and directories.
///
/// An operation that a handler leaves out gives an error of kind `Unsupported`. A handler takes each path as a `&Path`.
///
/// ```
/// # use graded::{os::*, prelude::*}; eff!({
/// let mut draft = FileWrite::create("draft".as_ref()).perform()?;
/// FileWrite::write(&mut draft, b"hello").perform()?;
/// FileWrite::sync_all(&draft).perform()?;
/// FileWrite::rename("draft", "note").perform()?;
/// FileWrite::sync_dir(".").perform()?;
/// assert_eq!(FileRead::read_all("note").perform()?, b"hello");
/// # std::io::Result::Ok(()) }).with_io(Memory::new()).run().unwrap();
/// ```
#[effect(category = Os)]
pub trait FileWrite {
    /// Opens a file, and empties or creates it.
    ///
    /// ```
    /// # use graded::{os::*, prelude::*}; eff!({
    /// let mut file = FileWrite::create("note".as_ref()).perform()?;
    /// FileWrite::write(&mut file, b"text").perform()?;
    /// assert_eq!(FileRead::read_to_string("note").perform()?, "text");
    /// # std::io::Result::Ok(()) }).with_io(Memory::new()).run().unwrap();
    /// ```
    fn create(path: &Path) -> io::Result<Writer>;
    /// Opens or creates a file, to write at its end.
    ///
    /// ```
    /// # use graded::{os::*, prelude::*}; eff!({
    /// FileWrite::write_all("log", "a").perform()?;
    /// let mut log = FileWrite::append("log".as_ref()).perform()?;
    /// FileWrite::write(&mut log, b"b").perform()?;
    /// assert_eq!(FileRead::read_all("log").perform()?, b"ab");
    /// # std::io::Result::Ok(()) }).with_io(Memory::new()).run().unwrap();
    /// ```
    fn append(path: &Path) -> io::Result<Writer>;
    /// Writes all of `bytes`. Nothing is buffered.
    fn write(file: &mut Writer, bytes: &[u8]) -> io::Result<()>;
    /// Removes a file.
    ///
    /// ```
    /// # use graded::{os::*, prelude::*}; eff!({
    /// FileWrite::write_all("draft", "text").perform()?;
    /// FileWrite::remove("draft".as_ref()).perform()?;
    /// assert!(!FileRead::exists("draft").perform()?);
    /// # std::io::Result::Ok(()) }).with_io(Memory::new()).run().unwrap();
    /// ```
    fn remove(path: &Path) -> io::Result<()>;
    /// Creates a directory, and those above it that are missing.
    ///
    /// ```
    /// # use graded::{os::*, prelude::*}; eff!({
    /// FileWrite::create_dir_all("a/b".as_ref()).perform()?;
    /// assert!(FileRead::exists("a/b").perform()?);
    /// # std::io::Result::Ok(()) }).with_io(Memory::new()).run().unwrap();
    /// ```
    fn create_dir_all(path: &Path) -> io::Result<()>;

    /// Opens a file as the options say. A directory is an error of kind `IsADirectory`.
    ///
    /// ```
    /// # use graded::{os::*, prelude::*}; eff!({
    /// let mut log = FileWrite::open_with("log", files::OpenOptions::new().append(true).create(true)).perform()?;
    /// FileWrite::write(&mut log, b"started").perform()?;
    /// assert_eq!(FileRead::read_to_string("log").perform()?, "started");
    /// # std::io::Result::Ok(()) }).with_io(Memory::new()).run().unwrap();
    /// ```
    fn open_with(path: impl AsRef<Path>, options: OpenOptions) -> io::Result<Writer> {
        _ = (path, options);
        unsupported()
    }

    /// Moves the position, and returns it. A write past the end leaves zeros in the gap.
    fn seek(file: &mut Writer, to: SeekFrom) -> io::Result<u64> {
        _ = (file, to);
        unsupported()
    }

    /// Cuts the file, or fills it with zeros. The position stays.
    ///
    /// ```
    /// # use graded::{os::*, prelude::*}; eff!({
    /// let mut file = FileWrite::create_new("note").perform()?;
    /// FileWrite::set_len(&file, 4).perform()?;
    /// assert_eq!(FileWrite::seek(&mut file, std::io::SeekFrom::End(0)).perform()?, 4);
    /// # std::io::Result::Ok(()) }).with_io(Memory::new()).run().unwrap();
    /// ```
    fn set_len(file: &Writer, size: u64) -> io::Result<()> {
        _ = (file, size);
        unsupported()
    }

    /// Waits until the file is on the disk.
    ///
    /// ```
    /// # use graded::{os::*, prelude::*}; eff!({
    /// let mut draft = FileWrite::create_new("draft").perform()?;
    /// FileWrite::write(&mut draft, b"text").perform()?;
    /// FileWrite::sync_all(&draft).perform()?;
    /// FileWrite::rename("draft", "final").perform()?;
    /// FileWrite::sync_dir(".").perform()?;
    /// # std::io::Result::Ok(()) }).with_io(Memory::new()).run().unwrap();
    /// ```
    fn sync_all(file: &Writer) -> io::Result<()> {
        _ = file;
        unsupported()
    }

    /// The same for a directory's names, as after a rename. It does nothing on Windows.
    fn sync_dir(directory: impl AsRef<Path>) -> io::Result<()> {
        _ = directory;
        unsupported()
    }

    /// Takes a lock that nobody else may have. Unless it `waits`, a rival is an error of kind `WouldBlock`.
    ///
    /// ```
    /// # use graded::{os::*, prelude::*}; eff!({
    /// let (first, second) = (FileWrite::create_new("lock").perform()?, FileWrite::append("lock".as_ref()).perform()?);
    /// FileWrite::take_lock(&first, false).perform()?;
    /// assert!(FileWrite::take_lock(&second, false).perform().is_err());
    /// FileWrite::drop_lock(&first).perform()?;
    /// FileWrite::take_lock(&second, false).perform()?;
    /// # std::io::Result::Ok(()) }).with_io(Memory::new()).run().unwrap();
    /// ```
    fn take_lock(file: &Writer, waits: bool) -> io::Result<()> {
        _ = (file, waits);
        unsupported()
    }

    /// Lets go of the lock.
    fn drop_lock(file: &Writer) -> io::Result<()> {
        _ = file;
        unsupported()
    }

    /// Moves a file, a link or a directory in one step. It replaces a file, or an empty directory, that is at `to`.
    ///
    /// ```
    /// # use graded::{os::*, prelude::*}; eff!({
    /// FileWrite::write_all("draft", "text").perform()?;
    /// FileWrite::rename("draft", "final").perform()?;
    /// assert_eq!(FileRead::read_to_string("final").perform()?, "text");
    /// # std::io::Result::Ok(()) }).with_io(Memory::new()).run().unwrap();
    /// ```
    fn rename(from: impl AsRef<Path>, to: impl AsRef<Path>) -> io::Result<()> {
        _ = (from, to);
        unsupported()
    }

    /// Gives a file another name.
    ///
    /// ```
    /// # use graded::{os::*, prelude::*}; eff!({
    /// FileWrite::write_all("note", "hello").perform()?;
    /// FileWrite::hard_link("note", "other").perform()?;
    /// assert_eq!(FileRead::full_metadata("note").perform()?.hard_links, 2);
    /// # std::io::Result::Ok(()) }).with_io(Memory::new()).run().unwrap();
    /// ```
    fn hard_link(original: impl AsRef<Path>, link: impl AsRef<Path>) -> io::Result<()> {
        _ = (original, link);
        unsupported()
    }

    /// Makes a symbolic link. `original` need not exist, and if it is relative, it starts from the link's directory.
    ///
    /// ```
    /// # use graded::{os::*, prelude::*}; eff!({
    /// FileWrite::symlink("elsewhere", "link").perform()?;
    /// assert!(FileRead::read_link("link").perform()?.ends_with("elsewhere"));
    /// # std::io::Result::Ok(()) }).with_io(Memory::new()).run().unwrap();
    /// ```
    fn symlink(original: impl AsRef<Path>, link: impl AsRef<Path>) -> io::Result<()> {
        _ = (original, link);
        unsupported()
    }

    /// Creates one directory.
    fn create_dir(path: impl AsRef<Path>) -> io::Result<()> {
        _ = path;
        unsupported()
    }

    /// Removes an empty directory.
    ///
    /// ```
    /// # use graded::{os::*, prelude::*}; eff!({
    /// FileWrite::create_dir_all("a/b".as_ref()).perform()?;
    /// assert!(FileWrite::remove_dir("a").perform().is_err());
    /// FileWrite::remove_dir("a/b").perform()?;
    /// # std::io::Result::Ok(()) }).with_io(Memory::new()).run().unwrap();
    /// ```
    fn remove_dir(path: impl AsRef<Path>) -> io::Result<()> {
        _ = path;
        unsupported()
    }

    /// Removes a directory and all that is in it. It follows no link.
    ///
    /// ```
    /// # use graded::{os::*, prelude::*}; eff!({
    /// FileWrite::create_dir("a").perform()?;
    /// FileWrite::write_all("a/note", "hello").perform()?;
    /// assert!(FileWrite::remove_dir("a").perform().is_err());
    /// FileWrite::remove_dir_all("a").perform()?;
    /// # std::io::Result::Ok(()) }).with_io(Memory::new()).run().unwrap();
    /// ```
    fn remove_dir_all(path: impl AsRef<Path>) -> io::Result<()> {
        _ = path;
        unsupported()
    }

    /// Sets the permissions, following links.
    ///
    /// ```
    /// # use graded::{os::*, prelude::*}; eff!({
    /// FileWrite::write_all("note", "hello").perform()?;
    /// FileWrite::set_permissions("note", files::Permissions::from_mode(0o444)).perform()?;
    /// assert!(FileWrite::write_all("note", "bye").perform().is_err());
    /// # std::io::Result::Ok(()) }).with_io(Memory::new()).run().unwrap();
    /// ```
    fn set_permissions(path: impl AsRef<Path>, permissions: Permissions) -> io::Result<()> {
        _ = (path, permissions);
        unsupported()
    }

    /// Sets the times that are given, following links. The file or directory must be readable.
    ///
    /// ```
    /// # use graded::{os::*, prelude::*}; eff!({
    /// let epoch = std::time::SystemTime::UNIX_EPOCH;
    /// FileWrite::write_all("old", "").perform()?;
    /// FileWrite::set_times("old", None, Some(epoch)).perform()?;
    /// assert_eq!(FileRead::full_metadata("old").perform()?.modified, epoch);
    /// # std::io::Result::Ok(()) }).with_io(Memory::new()).run().unwrap();
    /// ```
    fn set_times(path: impl AsRef<Path>, accessed: Option<SystemTime>, modified: Option<SystemTime>) -> io::Result<()> {
        _ = (path, accessed, modified);
        unsupported()
    }
}

impl FileWrite {
    /// Waits for a lock that nobody else may have. It is advisory, except on Windows.
    ///
    /// ```
    /// # use graded::{os::*, prelude::*}; eff!({
    /// let [one, other] = [FileWrite::create("lock".as_ref()).perform()?, FileWrite::create("lock".as_ref()).perform()?];
    /// FileWrite::lock(&one).perform()?;
    /// assert!(FileWrite::try_lock(&other).perform().is_err());
    /// FileWrite::unlock(&one).perform()?;
    /// # std::io::Result::Ok(()) }).with_io(Memory::new()).run().unwrap();
    /// ```
    #[effectful(FileWrite)]
    pub fn lock(file: &Writer) -> io::Result<()> {
        Self::take_lock(file, true).perform()
    }

    /// The same, but in place of waiting it gives an error of kind `WouldBlock`.
    #[effectful(FileWrite)]
    pub fn try_lock(file: &Writer) -> io::Result<()> {
        Self::take_lock(file, false).perform()
    }

    /// Lets go of the lock.
    #[effectful(FileWrite)]
    pub fn unlock(file: &Writer) -> io::Result<()> {
        Self::drop_lock(file).perform()
    }

    /// Makes `contents` the whole file.
    ///
    /// ```
    /// # use graded::{os::*, prelude::*}; eff!({
    /// FileWrite::write_all("note", "hello").perform()?;
    /// assert!(FileRead::exists("note").perform()?);
    /// # std::io::Result::Ok(()) }).with_io(Memory::new()).run().unwrap();
    /// ```
    #[effectful(FileWrite)]
    pub fn write_all(path: impl AsRef<Path>, contents: impl AsRef<[u8]>) -> io::Result<()> {
        let mut file = Self::create(path.as_ref()).perform()?;
        Self::write(&mut file, contents.as_ref()).perform()
    }

    /// Creates a file, to write and to read. Anything that is there already is an error of kind `AlreadyExists`.
    ///
    /// ```
    /// # use graded::{os::*, prelude::*}; eff!({
    /// FileWrite::create_new("lock").perform()?;
    /// assert!(FileWrite::create_new("lock").perform().is_err());
    /// # std::io::Result::Ok(()) }).with_io(Memory::new()).run().unwrap();
    /// ```
    #[effectful(FileWrite)]
    pub fn create_new(path: impl AsRef<Path>) -> io::Result<Writer> {
        Self::open_with(path, OpenOptions::new().read(true).write(true).create_new(true)).perform()
    }

    /// Removes a file or a link. It is [`remove`](Self::remove), as `std` spells it.
    ///
    /// ```
    /// # use graded::{os::*, prelude::*}; eff!({
    /// FileWrite::write_all("note", "hello").perform()?;
    /// FileWrite::remove_file("note").perform()?;
    /// assert!(!FileRead::exists("note").perform()?);
    /// # std::io::Result::Ok(()) }).with_io(Memory::new()).run().unwrap();
    /// ```
    #[effectful(FileWrite)]
    pub fn remove_file(path: impl AsRef<Path>) -> io::Result<()> {
        Self::remove(path.as_ref()).perform()
    }

    /// Sets when a file or a directory last changed.
    ///
    /// ```
    /// # use graded::{os::*, prelude::*}; eff!({
    /// let noon = std::time::UNIX_EPOCH + std::time::Duration::from_secs(43_200);
    /// FileWrite::set_modified("/", noon).perform()?;
    /// assert_eq!(FileRead::full_metadata("/").perform()?.modified, noon);
    /// # std::io::Result::Ok(()) }).with_io(Memory::new()).run().unwrap();
    /// ```
    #[effectful(FileWrite)]
    pub fn set_modified(path: impl AsRef<Path>, time: SystemTime) -> io::Result<()> {
        Self::set_times(path, None, Some(time)).perform()
    }

    /// Copies a file's contents and permissions, and returns its size. It is not atomic.
    ///
    /// Copying a file onto itself is an error of kind `InvalidInput`, where `std` would empty it. Windows cannot tell
    /// that of two hard links.
    ///
    /// ```
    /// # use graded::{os::*, prelude::*}; eff!({
    /// FileWrite::write_all("note", "hello").perform()?;
    /// assert_eq!(FileWrite::copy("note", "copy").perform()?, 5);
    /// # std::io::Result::Ok(()) }).with_io(Memory::new()).run().unwrap();
    /// ```
    #[effectful(FileRead, FileWrite)]
    pub fn copy(from: impl AsRef<Path>, to: impl AsRef<Path>) -> io::Result<u64> {
        let (mut source, to) = (FileRead::open(from.as_ref()).perform()?, to.as_ref());
        let info = FileRead::file_metadata(&source).perform()?;
        let existing = match FileRead::full_metadata(to).perform() {
            Err(error) if error.kind() == ErrorKind::NotFound => None,
            found => Some(found?),
        };
        let is_itself = match existing {
            Some(FileInfo { id: None, .. }) => {
                FileRead::canonicalize(from).perform()? == FileRead::canonicalize(to).perform()?
            }
            existing => existing.is_some_and(|existing| existing.id == info.id),
        };
        if is_itself || !info.is_file() {
            return Err(io::Error::new(
                ErrorKind::InvalidInput,
                "only a regular file can be copied, and not onto itself",
            ));
        }
        let options = OpenOptions::new().write(true).create(true).truncate(true).mode(info.permissions.mode());
        let mut copy = Self::open_with(to, options).perform()?;
        // A device keeps its permissions.
        if existing.is_none_or(|existing| existing.is_file()) {
            Self::set_permissions(to, info.permissions).perform()?;
        }
        let (mut buffer, mut size) = (vec![0; COPY_BUFFER], 0);
        loop {
            let length = FileRead::read(&mut source, &mut buffer).perform()?;
            if length == 0 {
                return Ok(size);
            }
            Self::write(&mut copy, &buffer[..length]).perform()?;
            size += length as u64;
        }
    }
}

const COPY_BUFFER: usize = 1 << 16;

impl OpenOptions {
    /// Opens the file, with [`FileWrite::open_with`].
    ///
    /// ```
    /// # use graded::{os::*, prelude::*}; eff!({
    /// let file = files::OpenOptions::new().write(true).create(true).mode(0o600).open("secret").perform()?;
    /// assert_eq!(FileRead::full_metadata(file.path()).perform()?.permissions.mode(), 0o600);
    /// # std::io::Result::Ok(()) }).with_io(Memory::new()).run().unwrap();
    /// ```
    #[effectful(FileWrite)]
    pub fn open(self, path: impl AsRef<Path>) -> io::Result<Writer> {
        FileWrite::open_with(path, self).perform()
    }
}

/// What a path is, in short. [`FileInfo`] has the rest.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Metadata {
    /// A regular file of this many bytes.
    File(u64),
    /// A directory.
    Directory,
    /// A pipe, a device or a socket.
    Other,
}
