//! A file system in memory.
//!
//! Its functions are `#[inline]` so that only crates that use them compile the map's code.

use crate::os::file::{Metadata, Reader, Writer};
use std::collections::BTreeMap;
use std::io::{self, ErrorKind, Read, Write};
use std::path::{Component, Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::vec::Vec;

/// Linux's limits, in bytes.
const MAX_NAME: usize = 255;
const MAX_PATH: usize = 4095;

/// Every file and directory but the root, by its path from the root.
#[derive(Default)]
pub struct Files(BTreeMap<PathBuf, Node>);

#[derive(Clone)]
enum Node {
    File(Contents),
    Directory,
}

/// Shared with open handles, which see later writes and outlive a removal.
#[derive(Clone, Default)]
struct Contents(Arc<Mutex<Vec<u8>>>);

impl Contents {
    #[inline]
    fn bytes(&self) -> MutexGuard<'_, Vec<u8>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// An open file.
struct Handle {
    contents: Contents,
    position: usize,
    appends: bool,
}

impl Read for Handle {
    #[inline]
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let length = self.contents.bytes().get(self.position..).unwrap_or_default().read(buffer)?;
        self.position += length;
        Ok(length)
    }
}

impl Write for Handle {
    #[inline]
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let mut contents = self.contents.bytes();
        let start = if self.appends { contents.len() } else { self.position };
        self.position = start + bytes.len();
        let length = contents.len().max(self.position);
        contents.resize(length, 0);
        contents[start..self.position].copy_from_slice(bytes);
        Ok(bytes.len())
    }

    #[inline]
    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl Files {
    #[inline]
    fn node(&self, key: &Path) -> Option<Node> {
        if key.as_os_str().is_empty() { Some(Node::Directory) } else { self.0.get(key).cloned() }
    }

    #[inline]
    fn require_directory(&self, key: &Path) -> io::Result<()> {
        match self.node(key) {
            Some(Node::Directory) => Ok(()),
            Some(Node::File(_)) => Err(ErrorKind::NotADirectory.into()),
            None => Err(ErrorKind::NotFound.into()),
        }
    }

    /// The key for `path`. Everything on the way to it must be a directory. Its last name may be too long.
    #[inline]
    fn locate(&self, path: &Path) -> io::Result<PathBuf> {
        match path.as_os_str().as_encoded_bytes() {
            [] => return Err(ErrorKind::NotFound.into()),
            bytes if bytes.contains(&0) => return Err(ErrorKind::InvalidInput.into()),
            bytes if bytes.len() > MAX_PATH => return Err(ErrorKind::InvalidFilename.into()),
            _ => {}
        }
        // `components` leaves out a final `.`, which makes the name before it a directory on the way.
        let final_dot = ends_in_dot(path).then_some(Component::CurDir);
        let mut key = PathBuf::new();
        for component in path.components().chain(final_dot) {
            self.require_directory(checked(&key)?)?;
            match component {
                Component::Normal(name) => key.push(name),
                Component::ParentDir => _ = key.pop(),
                Component::CurDir | Component::RootDir | Component::Prefix(_) => {}
            }
        }
        Ok(key)
    }

    /// As `locate`, for a key that can exist.
    #[inline]
    fn resolve(&self, path: &Path) -> io::Result<PathBuf> {
        let key = self.locate(path)?;
        checked(&key)?;
        Ok(key)
    }

    #[inline]
    fn existing(&self, path: &Path) -> io::Result<(PathBuf, Node)> {
        let key = self.resolve(path)?;
        if ends_in_slash(path) {
            self.require_directory(&key)?;
        }
        let node = self.node(&key).ok_or(ErrorKind::NotFound)?;
        Ok((key, node))
    }

    #[inline]
    fn file(&self, path: &Path) -> io::Result<(PathBuf, Contents)> {
        match self.existing(path)? {
            (key, Node::File(contents)) => Ok((key, contents)),
            (_, Node::Directory) => Err(ErrorKind::IsADirectory.into()),
        }
    }

    #[inline]
    pub fn contents(&self, path: &Path) -> Option<Vec<u8>> {
        self.file(path).ok().map(|(_, contents)| contents.bytes().clone())
    }

    #[inline]
    pub fn open(&self, path: &Path) -> io::Result<Reader> {
        self.file(path).map(|(_, contents)| Reader::new(Handle { contents, position: 0, appends: false }))
    }

    #[inline]
    pub fn metadata(&self, path: &Path) -> io::Result<Metadata> {
        self.existing(path).map(|(_, node)| match node {
            Node::File(contents) => Metadata::File(contents.bytes().len() as u64),
            Node::Directory => Metadata::Directory,
        })
    }

    #[inline]
    pub fn list(&self, directory: &Path) -> io::Result<Vec<PathBuf>> {
        let key = self.resolve(directory)?;
        self.require_directory(&key)?;
        let below = self.0.range(key.clone()..).map(|(path, _)| path).take_while(|path| path.starts_with(&key));
        Ok(below
            .filter(|path| path.parent() == Some(&key))
            .filter_map(|path| Some(directory.join(path.file_name()?)))
            .collect())
    }

    #[inline]
    pub fn open_for_writing(&mut self, path: &Path, appends: bool) -> io::Result<Writer> {
        let key = self.locate(path)?;
        if ends_in_slash(path) {
            return Err(ErrorKind::IsADirectory.into());
        }
        let contents = match self.node(checked(&key)?) {
            Some(Node::Directory) => return Err(ErrorKind::IsADirectory.into()),
            Some(Node::File(contents)) => contents,
            None => Contents::default(),
        };
        if !appends {
            contents.bytes().clear();
        }
        self.0.insert(key, Node::File(contents.clone()));
        Ok(Writer::new(path, Handle { contents, position: 0, appends }))
    }

    #[inline]
    pub fn remove(&mut self, path: &Path) -> io::Result<()> {
        let (key, _) = self.file(path)?;
        self.0.remove(&key);
        Ok(())
    }

    #[inline]
    pub fn create_dir_all(&mut self, path: &Path) -> io::Result<()> {
        if path.as_os_str().is_empty() {
            return Ok(());
        }
        let key = match (self.resolve(path), path.parent()) {
            (Err(error), Some(parent)) if error.kind() == ErrorKind::NotFound => {
                self.create_dir_all(parent)?;
                self.resolve(path)?
            }
            (key, _) => key?,
        };
        match self.node(&key) {
            Some(Node::File(_)) => return Err(ErrorKind::AlreadyExists.into()),
            Some(Node::Directory) => {}
            None => _ = self.0.insert(key, Node::Directory),
        }
        Ok(())
    }
}

/// `key`, unless its last name is too long.
#[inline]
fn checked(key: &Path) -> io::Result<&Path> {
    if key.file_name().is_some_and(|name| name.len() > MAX_NAME) {
        Err(ErrorKind::InvalidFilename.into())
    } else {
        Ok(key)
    }
}

#[inline]
fn ends_in_slash(path: &Path) -> bool {
    path.as_os_str().as_encoded_bytes().ends_with(b"/")
}

#[inline]
fn ends_in_dot(path: &Path) -> bool {
    path.as_os_str().as_encoded_bytes().rsplit(|byte| *byte == b'/').find(|name| !name.is_empty()) == Some(b".")
}
