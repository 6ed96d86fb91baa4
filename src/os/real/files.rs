//! The real file system.

use super::platform;
use crate::os::file_system::FileSystem;
use crate::os::files::{DirEntry, FileInfo, FileType, OpenOptions, Permissions};
use crate::os::handle::{OpenFile, uninterrupted, unsupported};
use std::fs::{self, File, FileTimes};
use std::io::{self, ErrorKind, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::SystemTime;
use std::vec::Vec;

pub(super) struct RealFiles;

fn file_type(found: fs::FileType) -> FileType {
    match found {
        found if found.is_file() => FileType::File,
        found if found.is_dir() => FileType::Directory,
        found if found.is_symlink() => FileType::Symlink,
        _ => FileType::Other,
    }
}

fn info(found: &fs::Metadata) -> FileInfo {
    let mut info = FileInfo::new(file_type(found.file_type()));
    info.modified = found.modified().unwrap_or(info.modified);
    info.accessed = found.accessed().unwrap_or(info.modified);
    platform::describe(found, &mut info);
    // File systems differ on both for a directory.
    (info.len, info.hard_links) = if info.is_dir() { (0, 1) } else { (found.len(), info.hard_links) };
    info
}

impl FileSystem for RealFiles {
    fn open(&self, path: &Path, options: OpenOptions) -> io::Result<Arc<dyn OpenFile>> {
        let OpenOptions { read, write, append, truncate, create, create_new, mode } = options;
        // Systems differ on whether opening a directory fails, or only reading it.
        if read && !(write || append || truncate || create || create_new) && path.is_dir() {
            return Err(ErrorKind::IsADirectory.into());
        }
        let mut options = File::options();
        options.read(read).write(write).append(append).truncate(truncate).create(create).create_new(create_new);
        platform::set_mode(&mut options, mode);
        Ok(Arc::new(options.open(path)?))
    }

    fn info(&self, path: &Path, follows: bool) -> io::Result<FileInfo> {
        Ok(info(&if follows { fs::metadata(path) } else { fs::symlink_metadata(path) }?))
    }

    fn read_dir(&self, directory: &Path) -> io::Result<Vec<DirEntry>> {
        let mut entries = Vec::new();
        for entry in fs::read_dir(directory)? {
            let entry = entry?;
            entries.push(DirEntry::new(entry.path(), file_type(entry.file_type()?)));
        }
        // They differ only in their last names, so this is the order of paths.
        entries.sort_unstable_by(|left, right| left.path().as_os_str().cmp(right.path().as_os_str()));
        Ok(entries)
    }

    fn read_link(&self, path: &Path) -> io::Result<PathBuf> {
        fs::read_link(path)
    }

    fn canonicalize(&self, path: &Path) -> io::Result<PathBuf> {
        fs::canonicalize(path)
    }

    fn sync_dir(&self, directory: &Path) -> io::Result<()> {
        if !fs::metadata(directory)?.is_dir() {
            return Err(ErrorKind::NotADirectory.into());
        }
        if cfg!(unix) { File::open(directory)?.sync_all() } else { Ok(()) }
    }

    fn remove_file(&self, path: &Path) -> io::Result<()> {
        fs::remove_file(path)
    }

    fn rename(&self, from: &Path, to: &Path) -> io::Result<()> {
        fs::rename(from, to)
    }

    fn hard_link(&self, original: &Path, link: &Path) -> io::Result<()> {
        fs::hard_link(original, link)
    }

    fn symlink(&self, original: &Path, link: &Path) -> io::Result<()> {
        platform::symlink(original, link)
    }

    fn create_dir(&self, path: &Path) -> io::Result<()> {
        fs::create_dir(path)
    }

    fn create_dir_all(&self, path: &Path) -> io::Result<()> {
        fs::create_dir_all(path)
    }

    fn remove_dir(&self, path: &Path) -> io::Result<()> {
        fs::remove_dir(path)
    }

    fn remove_dir_all(&self, path: &Path) -> io::Result<()> {
        fs::remove_dir_all(path)
    }

    fn set_permissions(&self, path: &Path, permissions: Permissions) -> io::Result<()> {
        platform::set_permissions(path, permissions)
    }

    fn set_times(&self, path: &Path, accessed: Option<SystemTime>, modified: Option<SystemTime>) -> io::Result<()> {
        // `std` sets them through an open file, and opening a pipe would wait.
        if file_type(fs::metadata(path)?.file_type()) == FileType::Other {
            return unsupported();
        }
        let times = accessed.map_or(FileTimes::new(), |time| FileTimes::new().set_accessed(time));
        platform::open_for_times(path)?.set_times(modified.map_or(times, |time| times.set_modified(time)))
    }
}

/// The standard library has locks from Rust 1.89, and its methods then win over these.
#[allow(dead_code)]
trait BeforeLocks {
    fn lock(&self) -> io::Result<()> {
        unsupported()
    }

    fn lock_shared(&self) -> io::Result<()> {
        unsupported()
    }

    fn try_lock(&self) -> io::Result<()> {
        unsupported()
    }

    fn try_lock_shared(&self) -> io::Result<()> {
        unsupported()
    }

    fn unlock(&self) -> io::Result<()> {
        unsupported()
    }
}

impl BeforeLocks for File {}

#[allow(unstable_name_collisions, clippy::incompatible_msrv)]
impl OpenFile for File {
    fn read(&self, buffer: &mut [u8]) -> io::Result<usize> {
        Read::read(&mut &*self, buffer)
    }

    fn write_all(&self, bytes: &[u8]) -> io::Result<()> {
        Write::write_all(&mut &*self, bytes)
    }

    fn seek(&self, to: SeekFrom) -> io::Result<u64> {
        Seek::seek(&mut &*self, to)
    }

    fn set_len(&self, size: u64) -> io::Result<()> {
        File::set_len(self, size)
    }

    fn sync_all(&self) -> io::Result<()> {
        File::sync_all(self)
    }

    fn info(&self) -> io::Result<FileInfo> {
        Ok(info(&self.metadata()?))
    }

    fn take_lock(&self, is_exclusive: bool, waits: bool) -> io::Result<()> {
        uninterrupted(|| match (is_exclusive, waits) {
            (true, true) => self.lock(),
            (false, true) => self.lock_shared(),
            (true, false) => Ok(self.try_lock()?),
            (false, false) => Ok(self.try_lock_shared()?),
        })
    }

    fn drop_lock(&self) -> io::Result<()> {
        self.unlock()
    }
}
