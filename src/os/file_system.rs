//! What the two worlds have in common: their handlers of the file effects are written once, on this trait.

use super::file::Metadata;
use super::files::info::{DirEntry, FileInfo, FileType, Permissions};
use super::files::options::OpenOptions;
use super::handle::OpenFile;
use std::fmt::{self, Display, Formatter};
use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::SystemTime;
use std::vec::Vec;

/// The operations on paths.
pub(super) trait FileSystem {
    fn open(&self, path: &Path, options: OpenOptions) -> io::Result<Arc<dyn OpenFile>>;
    fn info(&self, path: &Path, follows: bool) -> io::Result<FileInfo>;
    fn read_dir(&self, directory: &Path) -> io::Result<Vec<DirEntry>>;
    fn read_link(&self, path: &Path) -> io::Result<PathBuf>;
    fn canonicalize(&self, path: &Path) -> io::Result<PathBuf>;
    fn sync_dir(&self, directory: &Path) -> io::Result<()>;
    fn remove_file(&self, path: &Path) -> io::Result<()>;
    fn rename(&self, from: &Path, to: &Path) -> io::Result<()>;
    fn hard_link(&self, original: &Path, link: &Path) -> io::Result<()>;
    fn symlink(&self, original: &Path, link: &Path) -> io::Result<()>;
    fn create_dir(&self, path: &Path) -> io::Result<()>;
    fn create_dir_all(&self, path: &Path) -> io::Result<()>;
    fn remove_dir(&self, path: &Path) -> io::Result<()>;
    fn remove_dir_all(&self, path: &Path) -> io::Result<()>;
    fn set_permissions(&self, path: &Path, permissions: Permissions) -> io::Result<()>;
    fn set_times(&self, path: &Path, accessed: Option<SystemTime>, modified: Option<SystemTime>) -> io::Result<()>;
}

/// A failure that a test has asked for.
#[derive(Debug)]
pub(super) struct Injected {
    pub(super) number: usize,
    pub(super) is_first: bool,
}

impl Display for Injected {
    fn fmt(&self, formatter: &mut Formatter<'_>) -> fmt::Result {
        write!(formatter, "operation {} was made to fail", self.number)
    }
}

impl std::error::Error for Injected {}

/// What a write that fails so still writes.
pub(super) fn torn<'b>(bytes: &'b [u8], error: &io::Error) -> &'b [u8] {
    let injected = error.get_ref().and_then(|error| error.downcast_ref::<Injected>());
    if injected.is_some_and(|injected| injected.is_first) { &bytes[..bytes.len() / 2] } else { &[] }
}

pub(super) fn in_short(info: FileInfo) -> Metadata {
    match info.file_type {
        FileType::File => Metadata::File(info.len),
        FileType::Directory => Metadata::Directory,
        FileType::Symlink | FileType::Other => Metadata::Other,
    }
}

/// Implements both handler traits for `$world`. `$attempt` gives its [`FileSystem`], or a failure to inject.
macro_rules! file_handlers {
    ($world:ty, |$this:ident| $attempt:expr) => {
        const _: () = {
            use std::io::{Result, SeekFrom};
            use std::path::{Path, PathBuf};
            use std::{time::SystemTime, vec::Vec};
            use $crate::os::file::{FileReadHandler, FileWriteHandler, Metadata};
            use $crate::os::file_system::{FileSystem, in_short, torn};
            use $crate::os::files::{DirEntry, FileInfo, OpenOptions, Permissions};
            use $crate::os::handle::{Reader, Writer};

            #[inline]
            fn files($this: &$world) -> Result<&impl FileSystem> {
                $attempt
            }

            #[$crate::handler]
            impl FileReadHandler for $world {
                fn open(&mut self, path: &Path) -> Result<Reader> {
                    files(self)?.open(path, OpenOptions::new().read(true)).map(Reader::of)
                }

                fn read(&mut self, file: &mut Reader, buffer: &mut [u8]) -> Result<usize> {
                    files(self).and_then(|_| file.read_untracked(buffer))
                }

                fn metadata(&mut self, path: &Path) -> Result<Metadata> {
                    files(self)?.info(path, true).map(in_short)
                }

                fn list(&mut self, directory: &Path) -> Result<Vec<PathBuf>> {
                    Ok(files(self)?.read_dir(directory)?.into_iter().map(DirEntry::into_path).collect())
                }

                fn read_dir(&mut self, directory: &Path) -> Result<Vec<DirEntry>> {
                    files(self)?.read_dir(directory)
                }

                fn full_metadata(&mut self, path: &Path) -> Result<FileInfo> {
                    files(self)?.info(path, true)
                }

                fn symlink_metadata(&mut self, path: &Path) -> Result<FileInfo> {
                    files(self)?.info(path, false)
                }

                fn file_metadata(&mut self, file: &Reader) -> Result<FileInfo> {
                    files(self).and(file.file())?.info()
                }

                fn read_link(&mut self, path: &Path) -> Result<PathBuf> {
                    files(self)?.read_link(path)
                }

                fn canonicalize(&mut self, path: &Path) -> Result<PathBuf> {
                    files(self)?.canonicalize(path)
                }

                fn seek(&mut self, file: &mut Reader, to: SeekFrom) -> Result<u64> {
                    files(self).and(file.file())?.seek(to)
                }

                fn take_lock(&mut self, file: &Reader, waits: bool) -> Result<()> {
                    files(self).and(file.file())?.take_lock(false, waits)
                }

                fn drop_lock(&mut self, file: &Reader) -> Result<()> {
                    files(self).and(file.file())?.drop_lock()
                }
            }

            #[$crate::handler]
            impl FileWriteHandler for $world {
                fn create(&mut self, path: &Path) -> Result<Writer> {
                    let options = OpenOptions::new().write(true).create(true).truncate(true);
                    files(self)?.open(path, options).map(|file| Writer::of(path, file))
                }

                fn append(&mut self, path: &Path) -> Result<Writer> {
                    let options = OpenOptions::new().append(true).create(true);
                    files(self)?.open(path, options).map(|file| Writer::of(path, file))
                }

                fn open_with(&mut self, path: &Path, options: OpenOptions) -> Result<Writer> {
                    files(self)?.open(path, options).map(|file| Writer::of(path, file))
                }

                fn write(&mut self, file: &mut Writer, bytes: &[u8]) -> Result<()> {
                    match files(self) {
                        Ok(_) => file.write_untracked(bytes),
                        Err(error) => file.write_untracked(torn(bytes, &error)).and(Err(error)),
                    }
                }

                fn seek(&mut self, file: &mut Writer, to: SeekFrom) -> Result<u64> {
                    files(self).and(file.file())?.seek(to)
                }

                fn set_len(&mut self, file: &Writer, size: u64) -> Result<()> {
                    files(self).and(file.file())?.set_len(size)
                }

                fn sync_all(&mut self, file: &Writer) -> Result<()> {
                    files(self).and(file.file())?.sync_all()
                }

                fn sync_dir(&mut self, directory: &Path) -> Result<()> {
                    files(self)?.sync_dir(directory)
                }

                fn take_lock(&mut self, file: &Writer, waits: bool) -> Result<()> {
                    files(self).and(file.file())?.take_lock(true, waits)
                }

                fn drop_lock(&mut self, file: &Writer) -> Result<()> {
                    files(self).and(file.file())?.drop_lock()
                }

                fn remove(&mut self, path: &Path) -> Result<()> {
                    files(self)?.remove_file(path)
                }

                fn rename(&mut self, from: &Path, to: &Path) -> Result<()> {
                    files(self)?.rename(from, to)
                }

                fn hard_link(&mut self, original: &Path, link: &Path) -> Result<()> {
                    files(self)?.hard_link(original, link)
                }

                fn symlink(&mut self, original: &Path, link: &Path) -> Result<()> {
                    files(self)?.symlink(original, link)
                }

                fn create_dir(&mut self, path: &Path) -> Result<()> {
                    files(self)?.create_dir(path)
                }

                fn create_dir_all(&mut self, path: &Path) -> Result<()> {
                    files(self)?.create_dir_all(path)
                }

                fn remove_dir(&mut self, path: &Path) -> Result<()> {
                    files(self)?.remove_dir(path)
                }

                fn remove_dir_all(&mut self, path: &Path) -> Result<()> {
                    files(self)?.remove_dir_all(path)
                }

                fn set_permissions(&mut self, path: &Path, permissions: Permissions) -> Result<()> {
                    files(self)?.set_permissions(path, permissions)
                }

                fn set_times(
                    &mut self,
                    path: &Path,
                    accessed: Option<SystemTime>,
                    modified: Option<SystemTime>,
                ) -> Result<()> {
                    files(self)?.set_times(path, accessed, modified)
                }
            }
        };
    };
}
pub(super) use file_handlers;
