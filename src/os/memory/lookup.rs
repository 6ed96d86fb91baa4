//! From a path to a node, with Linux's errors in Linux's order.

use super::tree::{Content, FileTree, Id, ROOT, SEARCH, require};
use std::ffi::{OsStr, OsString};
use std::io::{self, ErrorKind};
use std::path::{Component, Path, PathBuf};

/// Linux's limits.
const MAX_NAME: usize = 255;
const MAX_PATH: usize = 4095;
const MAX_LINKS: u32 = 40;

/// The last part of a path.
#[derive(PartialEq)]
pub(super) enum Last {
    Name(OsString),
    Dot,
    DotDot,
    Root,
}

/// A path, but for looking up its last part.
pub(super) struct Spot {
    pub(super) directory: Id,
    pub(super) last: Last,
    pub(super) ends_in_slash: bool,
}

impl Spot {
    pub(super) fn name(&self) -> Option<&OsStr> {
        if let Last::Name(name) = &self.last { Some(name) } else { None }
    }
}

/// One lookup.
pub(super) struct PathWalk<'t> {
    tree: &'t FileTree,
    links: u32,
    /// If it is wanted: the canonical path of the last node that was found.
    pub(super) trail: Option<PathBuf>,
}

/// The error that the system gives for a loop of links. Stable Rust cannot name its kind.
fn too_many_links() -> io::Error {
    match () {
        () if cfg!(any(target_os = "linux", target_os = "android")) => io::Error::from_raw_os_error(40),
        () if cfg!(unix) => io::Error::from_raw_os_error(62),
        () if cfg!(windows) => io::Error::from_raw_os_error(1921),
        () => io::Error::other("too many levels of symbolic links"),
    }
}

/// What `std` checks before it calls the system.
pub(super) fn check_for_nul(path: &Path) -> io::Result<()> {
    require(!path.as_os_str().as_encoded_bytes().contains(&0), ErrorKind::InvalidInput)
}

pub(super) fn check(path: &Path) -> io::Result<()> {
    check_for_nul(path)?;
    require(!path.as_os_str().is_empty(), ErrorKind::NotFound)?;
    require(path.as_os_str().len() <= MAX_PATH, ErrorKind::InvalidFilename)
}

impl FileTree {
    pub(super) fn walk(&self) -> PathWalk<'_> {
        PathWalk { tree: self, links: 0, trail: None }
    }

    pub(super) fn spot(&self, path: &Path) -> io::Result<Spot> {
        check(path)?;
        self.walk().spot(ROOT, path)
    }

    /// What is at `path`. A last link is followed if `follows` says so, or a slash comes after it.
    pub(super) fn find(&self, path: &Path, follows: bool) -> io::Result<Id> {
        check(path)?;
        self.walk().find(ROOT, path, follows)
    }

    /// What is at `spot`, if anything. A link is not followed.
    pub(super) fn at(&self, spot: &Spot) -> io::Result<Option<Id>> {
        match &spot.last {
            Last::Name(name) => {
                require(name.len() <= MAX_NAME, ErrorKind::InvalidFilename)?;
                Ok(self[spot.directory].entries()?.get(name).copied())
            }
            Last::DotDot => Ok(Some(self.parent(spot.directory))),
            Last::Dot | Last::Root => Ok(Some(spot.directory)),
        }
    }
}

impl<'t> PathWalk<'t> {
    /// Goes from `start` through all but the last part of `path`.
    pub(super) fn spot(&mut self, start: Id, path: &Path) -> io::Result<Spot> {
        let bytes = path.as_os_str().as_encoded_bytes();
        // `components` leaves out a final `.`, which makes the name before it a directory on the way.
        let ends_in_dot = bytes.rsplit(|byte| *byte == b'/').find(|name| !name.is_empty()) == Some(b".");
        let mut spot = Spot { directory: start, last: Last::Root, ends_in_slash: true };
        for component in path.components().chain(ends_in_dot.then_some(Component::CurDir)) {
            let last = match component {
                Component::Normal(name) => Last::Name(name.into()),
                Component::CurDir => Last::Dot,
                Component::ParentDir => Last::DotDot,
                Component::RootDir | Component::Prefix(_) => {
                    spot.directory = ROOT;
                    self.trail.iter_mut().for_each(|trail| *trail = "/".into());
                    continue;
                }
            };
            spot = Spot { directory: self.arrive(&spot, true)?, last, ends_in_slash: true };
            self.tree[spot.directory].allows(SEARCH)?;
        }
        Ok(Spot { ends_in_slash: bytes.ends_with(b"/"), ..spot })
    }

    pub(super) fn find(&mut self, start: Id, path: &Path, follows: bool) -> io::Result<Id> {
        let spot = self.spot(start, path)?;
        self.arrive(&spot, follows)
    }

    /// If `id` is a link, counts it and gives what it holds.
    pub(super) fn target(&mut self, id: Id) -> io::Result<Option<&'t Path>> {
        let Content::Link(target) = &self.tree[id].content else { return Ok(None) };
        self.links += 1;
        if self.links > MAX_LINKS { Err(too_many_links()) } else { Ok(Some(target)) }
    }

    fn arrive(&mut self, spot: &Spot, follows: bool) -> io::Result<Id> {
        let mut id = self.tree.at(spot)?.ok_or(ErrorKind::NotFound)?;
        let target = if follows || spot.ends_in_slash { self.target(id)? } else { None };
        match (target, &mut self.trail, &spot.last) {
            (Some(target), ..) => id = self.find(spot.directory, target, true)?,
            (None, Some(trail), Last::Name(name)) => trail.push(name),
            (None, Some(trail), Last::DotDot) => _ = trail.pop(),
            _ => {}
        }
        require(!spot.ends_in_slash || self.tree[id].is_dir(), ErrorKind::NotADirectory).map(|()| id)
    }
}
