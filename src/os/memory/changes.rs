//! What adds, moves and removes names, with Linux's errors in Linux's order.

use super::lookup::{Last, Spot, check, check_for_nul};
use super::tree::{Content, FileTree, Id, READ, ROOT, SEARCH, UMASK, WRITE, require};
use crate::os::files::OpenOptions;
use std::collections::BTreeMap;
use std::ffi::OsString;
use std::io::{self, ErrorKind};
use std::path::Path;
use std::{vec, vec::Vec};

impl FileTree {
    /// The directory and the name for something new at `path`.
    fn vacancy(&self, path: &Path, is_dir: bool) -> io::Result<(Id, OsString)> {
        let spot = self.spot(path)?;
        let is_vacant = self.at(&spot)?.is_none();
        let (Last::Name(name), true) = (spot.last, is_vacant) else { return Err(ErrorKind::AlreadyExists.into()) };
        require(is_dir || !spot.ends_in_slash, ErrorKind::NotFound)?;
        self[spot.directory].allows(WRITE).map(|()| (spot.directory, name))
    }

    pub(super) fn create_dir(&mut self, path: &Path) -> io::Result<()> {
        let (parent, name) = self.vacancy(path, true)?;
        let id = self.add(Content::Directory { parent, entries: BTreeMap::new() }, 0o777 & !UMASK);
        self.set_name(parent, &name, Some(id));
        Ok(())
    }

    pub(super) fn create_dir_all(&mut self, path: &Path) -> io::Result<()> {
        let mut ensure = |path: &Path| match self.create_dir(path) {
            Err(error) if error.kind() == ErrorKind::AlreadyExists => {
                if self.find(path, true).is_ok_and(|id| self[id].is_dir()) { Ok(()) } else { Err(error) }
            }
            result => result,
        };
        let mut missing = Vec::new();
        for ancestor in path.ancestors().take_while(|ancestor| ancestor.parent().is_some()) {
            match ensure(ancestor) {
                Err(error) if error.kind() == ErrorKind::NotFound => missing.push(ancestor),
                Err(error) => return Err(error),
                Ok(()) => break,
            }
        }
        missing.into_iter().rev().try_for_each(ensure)
    }

    pub(super) fn symlink(&mut self, original: &Path, link: &Path) -> io::Result<()> {
        check_for_nul(link).and(check(original))?;
        let (directory, name) = self.vacancy(link, false)?;
        let id = self.add(Content::Link(original.into()), 0o777);
        self.set_name(directory, &name, Some(id));
        Ok(())
    }

    pub(super) fn hard_link(&mut self, original: &Path, link: &Path) -> io::Result<()> {
        check_for_nul(link)?;
        let (id, (directory, name)) = (self.find(original, false)?, self.vacancy(link, false)?);
        require(!self[id].is_dir(), ErrorKind::PermissionDenied)?;
        self.set_name(directory, &name, Some(id));
        Ok(())
    }

    /// Finds or creates the file, and empties it if the options say so.
    pub(super) fn open(&mut self, path: &Path, options: OpenOptions) -> io::Result<Id> {
        let OpenOptions { read, write, append, truncate, create, create_new, mode } = options;
        let (writes, creates) = (write || append, create || create_new);
        let is_valid = if writes { !(append && truncate) || create_new } else { read && !(truncate || creates) };
        require(is_valid, ErrorKind::InvalidInput)?;
        let id = if creates {
            let spot = self.spot_to_create(path, create_new)?;
            match (self.at(&spot)?, spot.name()) {
                (None, Some(name)) => {
                    self[spot.directory].allows(WRITE)?;
                    let id = self.add(Content::File(Vec::new()), mode & 0o7777 & !UMASK);
                    self.set_name(spot.directory, name, Some(id));
                    return Ok(id);
                }
                (found, _) => found.filter(|_| !create_new).ok_or(ErrorKind::AlreadyExists)?,
            }
        } else {
            self.find(path, true)?
        };
        require(!self[id].is_dir(), ErrorKind::IsADirectory)?;
        self[id].allows(if read { READ } else { 0 } | if writes { WRITE } else { 0 })?;
        if truncate {
            (self[id].content, self[id].modified) = (Content::File(Vec::new()), self.now);
        }
        Ok(id)
    }

    /// Follows a last link even if it dangles, unless the file must be new.
    fn spot_to_create(&self, path: &Path, is_new: bool) -> io::Result<Spot> {
        check(path)?;
        let mut walk = self.walk();
        let mut spot = walk.spot(ROOT, path)?;
        loop {
            require(!spot.ends_in_slash || spot.name().is_none(), ErrorKind::IsADirectory)?;
            let Some(id) = self.at(&spot)?.filter(|_| !is_new) else { return Ok(spot) };
            let Some(target) = walk.target(id)? else { return Ok(spot) };
            spot = walk.spot(spot.directory, target)?;
        }
    }

    pub(super) fn remove_file(&mut self, path: &Path) -> io::Result<()> {
        let spot = self.spot(path)?;
        let name = spot.name().ok_or(ErrorKind::IsADirectory)?;
        let is_dir = self[self.at(&spot)?.ok_or(ErrorKind::NotFound)?].is_dir();
        require(!spot.ends_in_slash, if is_dir { ErrorKind::IsADirectory } else { ErrorKind::NotADirectory })?;
        self[spot.directory].allows(WRITE)?;
        require(!is_dir, ErrorKind::IsADirectory)?;
        self.set_name(spot.directory, name, None);
        Ok(())
    }

    pub(super) fn remove_dir(&mut self, path: &Path) -> io::Result<()> {
        let spot = self.spot(path)?;
        let name = spot.name().ok_or(match spot.last {
            Last::Dot => ErrorKind::InvalidInput,
            Last::DotDot => ErrorKind::DirectoryNotEmpty,
            _ => ErrorKind::ResourceBusy,
        })?;
        let id = self.at(&spot)?.ok_or(ErrorKind::NotFound)?;
        self[spot.directory].allows(WRITE)?;
        require(self[id].entries()?.is_empty(), ErrorKind::DirectoryNotEmpty)?;
        self.set_name(spot.directory, name, None);
        Ok(())
    }

    pub(super) fn remove_dir_all(&mut self, path: &Path) -> io::Result<()> {
        let top = self.find(path, false)?;
        if self[top].file_type().is_symlink() {
            return self.remove_file(path);
        }
        // The directories that are being emptied, from the outermost.
        let mut open = vec![top];
        while let Some(&directory) = open.last() {
            let first = self[directory].entries()?.first_key_value().map(|(name, id)| (name.clone(), *id));
            self[directory].allows(if first.is_some() { READ | SEARCH } else { READ })?;
            match first {
                None => _ = open.pop(),
                Some((_, id)) if self[id].entries().is_ok_and(|entries| !entries.is_empty()) => open.push(id),
                Some((name, id)) => {
                    self[id].allows(if self[id].is_dir() { READ } else { 0 }).and(self[directory].allows(WRITE))?;
                    self.set_name(directory, &name, None);
                }
            }
        }
        match self.remove_dir(path) {
            Err(error) if error.kind() == ErrorKind::NotFound => Ok(()),
            result => result,
        }
    }

    pub(super) fn rename(&mut self, from: &Path, to: &Path) -> io::Result<()> {
        check_for_nul(to)?;
        let (from, to) = (self.spot(from)?, self.spot(to)?);
        let (old_name, new_name) = from.name().zip(to.name()).ok_or(ErrorKind::ResourceBusy)?;
        let (id, replaced) = (self.at(&from)?.ok_or(ErrorKind::NotFound)?, self.at(&to)?);
        let is_dir = self[id].is_dir();
        require(is_dir || !(from.ends_in_slash || to.ends_in_slash), ErrorKind::NotADirectory)?;
        require(!self.is_within(to.directory, id), ErrorKind::InvalidInput)?;
        require(
            replaced.is_none_or(|replaced| !self.is_within(from.directory, replaced)),
            ErrorKind::DirectoryNotEmpty,
        )?;
        if replaced == Some(id) {
            return Ok(());
        }
        self[from.directory].allows(WRITE).and(self[to.directory].allows(WRITE))?;
        let replaced = replaced.map(|replaced| &self[replaced]);
        let mismatch = if is_dir { ErrorKind::NotADirectory } else { ErrorKind::IsADirectory };
        require(replaced.is_none_or(|replaced| replaced.is_dir() == is_dir), mismatch)?;
        // Its `..` changes.
        self[id].allows(if is_dir && from.directory != to.directory { WRITE } else { 0 })?;
        let entries = replaced.and_then(|replaced| replaced.entries().ok());
        require(entries.is_none_or(BTreeMap::is_empty), ErrorKind::DirectoryNotEmpty)?;
        self.set_name(to.directory, new_name, Some(id));
        self.set_name(from.directory, old_name, None);
        Ok(())
    }
}
