//! The files, links and directories of a world in memory.

use crate::os::files::{FileInfo, FileType, Permissions};
use std::collections::BTreeMap;
use std::ffi::{OsStr, OsString};
use std::io::{self, ErrorKind};
use std::ops::{Index, IndexMut};
use std::path::PathBuf;
use std::thread::ThreadId;
use std::time::SystemTime;
use std::vec::Vec;

/// A node's number, which is used again once the node is gone.
pub(super) type Id = usize;

pub(super) const ROOT: Id = 0;

/// The owner's bits of a mode.
pub(super) const READ: u32 = 0o400;
pub(super) const WRITE: u32 = 0o200;
pub(super) const SEARCH: u32 = 0o100;

pub(super) const UMASK: u32 = 0o022;

pub(super) enum Content {
    File(Vec<u8>),
    Directory { parent: Id, entries: BTreeMap<OsString, Id> },
    Link(PathBuf),
}

pub(super) struct Inode {
    pub(super) content: Content,
    pub(super) mode: u32,
    pub(super) modified: SystemTime,
    pub(super) accessed: SystemTime,
    pub(super) locks: Vec<HeldLock>,
    names: u64,
    handles: usize,
}

pub(super) struct HeldLock {
    /// The address of the open file.
    pub(super) holder: usize,
    pub(super) is_exclusive: bool,
    pub(super) taken_by: ThreadId,
}

impl Inode {
    pub(super) fn file_type(&self) -> FileType {
        match self.content {
            Content::File(_) => FileType::File,
            Content::Directory { .. } => FileType::Directory,
            Content::Link(_) => FileType::Symlink,
        }
    }

    pub(super) fn is_dir(&self) -> bool {
        self.file_type().is_dir()
    }

    pub(super) fn entries(&self) -> io::Result<&BTreeMap<OsString, Id>> {
        match &self.content {
            Content::Directory { entries, .. } => Ok(entries),
            _ => Err(ErrorKind::NotADirectory.into()),
        }
    }

    pub(super) fn allows(&self, bits: u32) -> io::Result<()> {
        require(self.mode & bits == bits, ErrorKind::PermissionDenied)
    }
}

pub(super) fn require(holds: bool, otherwise: ErrorKind) -> io::Result<()> {
    if holds { Ok(()) } else { Err(otherwise.into()) }
}

/// A node lasts while it has a name or a handle.
pub(super) struct FileTree {
    nodes: Vec<Option<Inode>>,
    vacant: Vec<Id>,
    pub(super) now: SystemTime,
}

impl Default for FileTree {
    fn default() -> Self {
        let mut tree = Self { nodes: Vec::new(), vacant: Vec::new(), now: SystemTime::UNIX_EPOCH };
        tree.add(Content::Directory { parent: ROOT, entries: BTreeMap::new() }, 0o755);
        tree[ROOT].names = 1;
        tree
    }
}

impl Index<Id> for FileTree {
    type Output = Inode;

    fn index(&self, id: Id) -> &Inode {
        self.nodes[id].as_ref().expect("a node outlasts its names and handles")
    }
}

impl IndexMut<Id> for FileTree {
    fn index_mut(&mut self, id: Id) -> &mut Inode {
        self.nodes[id].as_mut().expect("a node outlasts its names and handles")
    }
}

impl FileTree {
    /// A node with no name yet.
    pub(super) fn add(&mut self, content: Content, mode: u32) -> Id {
        let id = self.vacant.pop().unwrap_or_else(|| {
            self.nodes.push(None);
            self.nodes.len() - 1
        });
        let (modified, accessed) = (self.now, self.now);
        self.nodes[id] = Some(Inode { content, mode, modified, accessed, locks: Vec::new(), names: 0, handles: 0 });
        id
    }

    /// Makes `name` in `directory` stand for `node`, or for nothing.
    pub(super) fn set_name(&mut self, directory: Id, name: &OsStr, node: Option<Id>) {
        if let Some(id) = node {
            self[id].names += 1;
            if let Content::Directory { parent, .. } = &mut self[id].content {
                *parent = directory;
            }
        }
        self[directory].modified = self.now;
        let Content::Directory { entries, .. } = &mut self[directory].content else { return };
        let replaced = match node {
            Some(id) => entries.insert(name.into(), id),
            None => entries.remove(name),
        };
        if let Some(id) = replaced {
            self[id].names -= 1;
            self.free_if_unused(id);
        }
    }

    pub(super) fn add_handle(&mut self, id: Id) {
        self[id].handles += 1;
    }

    pub(super) fn drop_handle(&mut self, id: Id) {
        self[id].handles -= 1;
        self.free_if_unused(id);
    }

    fn free_if_unused(&mut self, id: Id) {
        if self[id].names == 0 && self[id].handles == 0 {
            self.nodes[id] = None;
            self.vacant.push(id);
        }
    }

    pub(super) fn parent(&self, directory: Id) -> Id {
        if let Content::Directory { parent, .. } = self[directory].content { parent } else { directory }
    }

    /// Whether `directory` is `outer`, or somewhere inside it.
    pub(super) fn is_within(&self, directory: Id, outer: Id) -> bool {
        core::iter::successors(Some(directory), |id| (*id != ROOT).then(|| self.parent(*id))).any(|id| id == outer)
    }

    pub(super) fn info(&self, id: Id) -> FileInfo {
        let node = &self[id];
        let len = match &node.content {
            Content::File(bytes) => bytes.len(),
            Content::Directory { .. } => 0,
            Content::Link(target) => target.as_os_str().len(),
        };
        FileInfo {
            file_type: node.file_type(),
            len: len as u64,
            permissions: Permissions::from_mode(node.mode),
            modified: node.modified,
            accessed: node.accessed,
            hard_links: node.names,
            id: Some((0, id as u64)),
        }
    }
}
