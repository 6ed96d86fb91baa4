//! The file system of a world in memory, and the failures that it injects.

use super::lookup::check_for_nul;
use super::open::{Open, Volume};
use super::tree::{Content, READ, ROOT, SEARCH, require};
use crate::os::file_system::{FileSystem, Injected};
use crate::os::files::{DirEntry, FileInfo, OpenOptions, Permissions};
use crate::os::handle::OpenFile;
use std::io::{self, ErrorKind};
use std::ops::{Bound, RangeBounds};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::SystemTime;
use std::vec::Vec;

type Numbers = (Bound<usize>, Bound<usize>);

/// Clones share it.
#[derive(Clone, Default)]
pub(super) struct Disk {
    volume: Arc<Volume>,
    failures: Arc<Mutex<Failures>>,
}

#[derive(Default)]
struct Failures {
    numbers: Option<Numbers>,
    next: usize,
    has_failed: bool,
}

impl Disk {
    fn failures(&self) -> MutexGuard<'_, Failures> {
        self.failures.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(super) fn fail(&self, numbers: impl RangeBounds<usize>) {
        let numbers = (numbers.start_bound().cloned(), numbers.end_bound().cloned());
        *self.failures() = Failures { numbers: Some(numbers), ..Failures::default() };
    }

    pub(super) fn has_failed(&self) -> bool {
        self.failures().has_failed
    }

    /// Counts an operation, and fails if it is one of those that must.
    pub(super) fn attempt(&self) -> io::Result<&Self> {
        let mut failures = self.failures();
        let number = failures.next;
        failures.next += 1;
        if failures.numbers.is_some_and(|numbers| numbers.contains(&number)) {
            let is_first = !core::mem::replace(&mut failures.has_failed, true);
            return Err(io::Error::other(Injected { number, is_first }));
        }
        Ok(self)
    }

    pub(super) fn set_clock(&self, now: SystemTime) {
        self.volume.tree().now = now;
    }

    /// A file's contents, whatever its own permissions.
    pub(super) fn contents(&self, path: &Path) -> Option<Vec<u8>> {
        let tree = self.volume.tree();
        if let Content::File(bytes) = &tree[tree.find(path, true).ok()?].content { Some(bytes.clone()) } else { None }
    }

    fn directory_allows(&self, path: &Path, bits: u32) -> io::Result<()> {
        let tree = self.volume.tree();
        let directory = &tree[tree.find(path, true)?];
        directory.entries().and(directory.allows(bits))
    }

    /// Checks that a process could start in `directory`.
    pub(super) fn enter(&self, directory: &Path) -> io::Result<()> {
        self.directory_allows(directory, SEARCH)
    }
}

impl FileSystem for Disk {
    fn open(&self, path: &Path, options: OpenOptions) -> io::Result<Arc<dyn OpenFile>> {
        let mut tree = self.volume.tree();
        let id = tree.open(path, options)?;
        Ok(Arc::new(Open::new(&self.volume, &mut tree, id, options)))
    }

    fn info(&self, path: &Path, follows: bool) -> io::Result<FileInfo> {
        let tree = self.volume.tree();
        Ok(tree.info(tree.find(path, follows)?))
    }

    fn read_dir(&self, directory: &Path) -> io::Result<Vec<DirEntry>> {
        let tree = self.volume.tree();
        let found = &tree[tree.find(directory, true)?];
        let entries = found.entries()?;
        found.allows(READ)?;
        Ok(entries.iter().map(|(name, id)| DirEntry::new(directory.join(name), tree[*id].file_type())).collect())
    }

    fn read_link(&self, path: &Path) -> io::Result<PathBuf> {
        let tree = self.volume.tree();
        match &tree[tree.find(path, false)?].content {
            Content::Link(target) => Ok(target.clone()),
            _ => Err(ErrorKind::InvalidInput.into()),
        }
    }

    /// The C library does this part by part, so the path may have any length.
    fn canonicalize(&self, path: &Path) -> io::Result<PathBuf> {
        check_for_nul(path).and(require(!path.as_os_str().is_empty(), ErrorKind::NotFound))?;
        let tree = self.volume.tree();
        let mut walk = tree.walk();
        walk.trail = Some("/".into());
        walk.find(ROOT, path, true)?;
        Ok(walk.trail.unwrap_or_default())
    }

    fn sync_dir(&self, directory: &Path) -> io::Result<()> {
        self.directory_allows(directory, READ)
    }

    fn remove_file(&self, path: &Path) -> io::Result<()> {
        self.volume.tree().remove_file(path)
    }

    fn rename(&self, from: &Path, to: &Path) -> io::Result<()> {
        self.volume.tree().rename(from, to)
    }

    fn hard_link(&self, original: &Path, link: &Path) -> io::Result<()> {
        self.volume.tree().hard_link(original, link)
    }

    fn symlink(&self, original: &Path, link: &Path) -> io::Result<()> {
        self.volume.tree().symlink(original, link)
    }

    fn create_dir(&self, path: &Path) -> io::Result<()> {
        self.volume.tree().create_dir(path)
    }

    fn create_dir_all(&self, path: &Path) -> io::Result<()> {
        self.volume.tree().create_dir_all(path)
    }

    fn remove_dir(&self, path: &Path) -> io::Result<()> {
        self.volume.tree().remove_dir(path)
    }

    fn remove_dir_all(&self, path: &Path) -> io::Result<()> {
        self.volume.tree().remove_dir_all(path)
    }

    fn set_permissions(&self, path: &Path, permissions: Permissions) -> io::Result<()> {
        let mut tree = self.volume.tree();
        let id = tree.find(path, true)?;
        tree[id].mode = permissions.mode();
        Ok(())
    }

    fn set_times(&self, path: &Path, accessed: Option<SystemTime>, modified: Option<SystemTime>) -> io::Result<()> {
        let mut tree = self.volume.tree();
        let id = tree.find(path, true)?;
        let node = &mut tree[id];
        node.allows(READ)?;
        (node.accessed, node.modified) = (accessed.unwrap_or(node.accessed), modified.unwrap_or(node.modified));
        Ok(())
    }
}
