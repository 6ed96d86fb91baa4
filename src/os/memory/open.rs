//! An open file in memory.

use super::tree::{Content, FileTree, HeldLock, Id, require};
use crate::os::files::{FileInfo, OpenOptions};
use crate::os::handle::OpenFile;
use std::io::{self, ErrorKind, Read, SeekFrom};
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::vec::Vec;

/// A file has no holes, so a larger one would soon take all the memory.
const MAX_SIZE: u64 = 1 << 32;

/// A tree, as its world and its open files share it.
#[derive(Default)]
pub(super) struct Volume {
    tree: Mutex<FileTree>,
    unlocked: Condvar,
}

impl Volume {
    pub(super) fn tree(&self) -> MutexGuard<'_, FileTree> {
        self.tree.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

pub(super) struct Open {
    volume: Arc<Volume>,
    id: Id,
    options: OpenOptions,
    /// It changes only under the volume's mutex.
    position: AtomicU64,
}

/// The error for a read or a write that the options do not allow. Stable Rust cannot name its kind on Unix.
fn wrong_mode() -> io::Error {
    if cfg!(unix) { io::Error::from_raw_os_error(9) } else { ErrorKind::PermissionDenied.into() }
}

fn resize(bytes: &mut Vec<u8>, size: u64) -> io::Result<()> {
    let size = usize::try_from(size).ok().filter(|_| size <= MAX_SIZE).ok_or(ErrorKind::FileTooLarge)?;
    bytes.try_reserve(size.saturating_sub(bytes.len()))?;
    bytes.resize(size, 0);
    Ok(())
}

impl Open {
    pub(super) fn new(volume: &Arc<Volume>, tree: &mut FileTree, id: Id, options: OpenOptions) -> Self {
        tree.add_handle(id);
        Self { volume: Arc::clone(volume), id, options, position: AtomicU64::new(0) }
    }

    fn writes(&self) -> bool {
        self.options.write || self.options.append
    }

    fn address(&self) -> usize {
        core::ptr::from_ref(self).addr()
    }

    fn bytes<'t>(&self, tree: &'t mut FileTree) -> &'t mut Vec<u8> {
        let Content::File(bytes) = &mut tree[self.id].content else { unreachable!("only a file can be opened") };
        bytes
    }

    fn change(&self, change: impl FnOnce(&mut Vec<u8>) -> io::Result<()>) -> io::Result<()> {
        let mut tree = self.volume.tree();
        change(self.bytes(&mut tree))?;
        tree[self.id].modified = tree.now;
        Ok(())
    }

    fn let_go(&self, tree: &mut FileTree) {
        let locks = &mut tree[self.id].locks;
        if let Some(own) = locks.iter().position(|lock| lock.holder == self.address()) {
            locks.swap_remove(own);
            self.volume.unlocked.notify_all();
        }
    }
}

impl OpenFile for Open {
    fn read(&self, buffer: &mut [u8]) -> io::Result<usize> {
        if !self.options.read {
            return Err(wrong_mode());
        }
        let mut tree = self.volume.tree();
        let start = usize::try_from(self.position.load(Relaxed)).unwrap_or(usize::MAX);
        let length = self.bytes(&mut tree).get(start..).unwrap_or_default().read(buffer)?;
        self.position.fetch_add(length as u64, Relaxed);
        Ok(length)
    }

    fn write_all(&self, new: &[u8]) -> io::Result<()> {
        if new.is_empty() {
            return Ok(());
        }
        if !self.writes() {
            return Err(wrong_mode());
        }
        self.change(|bytes| {
            let start = if self.options.append { bytes.len() as u64 } else { self.position.load(Relaxed) };
            let end = start.saturating_add(new.len() as u64);
            resize(bytes, end.max(bytes.len() as u64))?;
            bytes[start as usize..end as usize].copy_from_slice(new);
            self.position.store(end, Relaxed);
            Ok(())
        })
    }

    fn seek(&self, to: SeekFrom) -> io::Result<u64> {
        let mut tree = self.volume.tree();
        let position = match to {
            SeekFrom::Start(position) => Some(position),
            SeekFrom::End(offset) => (self.bytes(&mut tree).len() as u64).checked_add_signed(offset),
            SeekFrom::Current(offset) => self.position.load(Relaxed).checked_add_signed(offset),
        };
        let position = position.filter(|position| i64::try_from(*position).is_ok()).ok_or(ErrorKind::InvalidInput)?;
        self.position.store(position, Relaxed);
        Ok(position)
    }

    fn set_len(&self, size: u64) -> io::Result<()> {
        require(self.writes() && i64::try_from(size).is_ok(), ErrorKind::InvalidInput)?;
        self.change(|bytes| resize(bytes, size))
    }

    fn sync_all(&self) -> io::Result<()> {
        Ok(())
    }

    fn info(&self) -> io::Result<FileInfo> {
        Ok(self.volume.tree().info(self.id))
    }

    /// As with `flock`, a change from one kind of lock to the other lets go first.
    fn take_lock(&self, is_exclusive: bool, waits: bool) -> io::Result<()> {
        let (mut tree, taken_by) = (self.volume.tree(), std::thread::current().id());
        self.let_go(&mut tree);
        loop {
            let mut rivals = tree[self.id].locks.iter().filter(|lock| is_exclusive || lock.is_exclusive).peekable();
            if rivals.peek().is_none() {
                tree[self.id].locks.push(HeldLock { holder: self.address(), is_exclusive, taken_by });
                return Ok(());
            }
            require(waits, ErrorKind::WouldBlock)?;
            require(rivals.all(|lock| lock.taken_by != taken_by), ErrorKind::Deadlock)?;
            tree = self.volume.unlocked.wait(tree).unwrap_or_else(PoisonError::into_inner);
        }
    }

    fn drop_lock(&self) -> io::Result<()> {
        self.let_go(&mut self.volume.tree());
        Ok(())
    }
}

impl Drop for Open {
    fn drop(&mut self) {
        let mut tree = self.volume.tree();
        self.let_go(&mut tree);
        tree.drop_handle(self.id);
    }
}
