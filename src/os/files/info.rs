//! What is known of a path.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

/// What kind of thing is at a path.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum FileType {
    /// A regular file.
    File,
    /// A directory.
    Directory,
    /// A symbolic link.
    Symlink,
    /// A pipe, a device or a socket.
    Other,
}

macro_rules! type_tests {
    ($($ty:ty => $($field:ident)?;)*) => {$(
        impl $ty {
            /// Whether it is a regular file.
            #[inline]
            pub fn is_file(&self) -> bool {
                matches!(self$(.$field)?, FileType::File)
            }

            /// Whether it is a directory.
            #[inline]
            pub fn is_dir(&self) -> bool {
                matches!(self$(.$field)?, FileType::Directory)
            }

            /// Whether it is a symbolic link.
            #[inline]
            pub fn is_symlink(&self) -> bool {
                matches!(self$(.$field)?, FileType::Symlink)
            }
        }
    )*};
}

type_tests! {
    FileType => ;
    FileInfo => file_type;
}

/// What `std::fs::Metadata` says of a path.
///
/// ```
/// # use graded::os::files::*;
/// let mut info = FileInfo::new(FileType::File);
/// info.len = 5;
/// assert!(info.is_file() && !info.is_dir());
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct FileInfo {
    /// Its kind.
    pub file_type: FileType,
    /// Its size in bytes. That of a directory is zero.
    pub len: u64,
    /// Who may do what with it.
    pub permissions: Permissions,
    /// When its contents last changed.
    pub modified: SystemTime,
    /// When it was last read, as far as the system records that.
    pub accessed: SystemTime,
    /// How many names it has. A directory has one, and so has everything on Windows.
    pub hard_links: u64,
    /// Its device and inode, which are equal for two names of one file. Windows gives none.
    pub id: Option<(u64, u64)>,
}

impl FileInfo {
    /// For a handler: an empty thing of this kind, from the Unix epoch. Set its other fields afterwards.
    #[inline]
    pub fn new(file_type: FileType) -> Self {
        let (permissions, epoch) = (Permissions(0o644), SystemTime::UNIX_EPOCH);
        Self { file_type, len: 0, permissions, modified: epoch, accessed: epoch, hard_links: 1, id: None }
    }
}

/// A Unix mode. Windows keeps only whether it is [`readonly`](Self::readonly).
///
/// ```
/// # use graded::os::files::*;
/// let mut permissions = Permissions::from_mode(0o644);
/// permissions.set_readonly(true);
/// assert_eq!((permissions.readonly(), permissions.mode()), (true, 0o444));
/// ```
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Permissions(u32);

impl Permissions {
    /// From bits such as `0o644`. Those above `0o7777` are dropped.
    #[inline]
    pub fn from_mode(mode: u32) -> Self {
        Self(mode & 0o7777)
    }

    /// Those bits.
    #[inline]
    pub fn mode(&self) -> u32 {
        self.0
    }

    /// Whether nobody may write.
    #[inline]
    pub fn readonly(&self) -> bool {
        self.0 & 0o222 == 0
    }

    /// Lets nobody write, or lets the owner. `std` would let everybody.
    #[inline]
    pub fn set_readonly(&mut self, readonly: bool) {
        self.0 = if readonly { self.0 & !0o222 } else { self.0 | 0o200 };
    }
}

impl core::fmt::Debug for Permissions {
    fn fmt(&self, formatter: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        write!(formatter, "Permissions({:#o})", self.0)
    }
}

/// A name in a directory.
///
/// ```
/// # use graded::os::files::*;
/// let entry = DirEntry::new("docs/io.md".into(), FileType::File);
/// assert!(entry.file_name() == "io.md" && entry.path().starts_with("docs"));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct DirEntry {
    path: PathBuf,
    file_type: FileType,
}

impl DirEntry {
    /// For a handler.
    #[inline]
    pub fn new(path: PathBuf, file_type: FileType) -> Self {
        Self { path, file_type }
    }

    /// The directory's path, joined with the name.
    #[inline]
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// That path, without a copy.
    ///
    /// ```
    /// # use graded::{os::*, prelude::*}; eff!({
    /// FileWrite::symlink("nowhere", "link").perform()?;
    /// let entry = FileRead::read_dir("/").perform()?.remove(0);
    /// assert!(entry.file_type().is_symlink());
    /// assert_eq!(entry.into_path(), std::path::Path::new("/link"));
    /// # std::io::Result::Ok(()) }).with_io(Memory::new()).run().unwrap();
    /// ```
    #[inline]
    pub fn into_path(self) -> PathBuf {
        self.path
    }

    /// The name.
    #[inline]
    pub fn file_name(&self) -> &OsStr {
        self.path.file_name().unwrap_or_default()
    }

    /// Its kind. A link is not followed.
    #[inline]
    pub fn file_type(&self) -> FileType {
        self.file_type
    }
}
