//! Checks the two directories, and locks the destination.

use crate::problem::{Context, Failed, if_found};
use graded::os::files::OpenOptions;
use graded::os::{FileRead, FileWrite, Writer};
use graded::prelude::*;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};

/// The directory in a destination that marks it as a backup, and holds the lock and the draft.
pub const OWN: &str = ".graded-backup";

pub struct Places {
    pub source: PathBuf,
    pub destination: PathBuf,
    /// Where each file is put together before it takes its place.
    pub draft: PathBuf,
    _lock: Writer,
}

/// The canonical form of a path whose last part may be missing.
#[effectful(FileRead, Raise<Failed>?)]
fn resolved(path: &Path) -> PathBuf {
    match (if_found(FileRead::canonicalize(path).perform()).to("find", path)?, path.parent(), path.file_name()) {
        (Some(found), ..) => found,
        (None, Some(parent), Some(name)) => {
            FileRead::canonicalize(Path::new(".").join(parent)).perform().to("find", parent)?.join(name)
        }
        _ => Err(format!("cannot find {path:?}"))?,
    }
}

#[effectful(FileRead, FileWrite, Raise<Failed>?)]
pub fn claim(source: &Path, destination: &Path) -> Places {
    let source = FileRead::canonicalize(source).perform().to("find", source)?;
    let destination = resolved(destination).perform();
    if !FileRead::full_metadata(&source).perform().to("read", &source)?.is_dir() {
        Err(format!("the source {source:?} is not a directory"))?;
    }
    if destination.starts_with(&source) || source.starts_with(&destination) {
        Err(format!("one of {source:?} and {destination:?} is inside the other"))?;
    }
    let (own, found) = (destination.join(OWN), if_found(FileRead::read_dir(&destination).perform()));
    let found = found.to("read", &destination)?;
    if !found.iter().flatten().any(|entry| entry.path() == own && entry.file_type().is_dir()) {
        match found {
            None => FileWrite::create_dir(&destination).perform().to("create", &destination)?,
            Some(entries) if entries.is_empty() => {}
            Some(_) => Err(format!("{destination:?} is neither empty nor a backup, and mirroring would erase it"))?,
        }
        FileWrite::create_dir_all(&own).perform().to("create", &own)?;
    }
    let lock = OpenOptions::new().write(true).create(true).open(own.join("lock")).perform().to("lock", &destination)?;
    match FileWrite::try_lock(&lock).perform() {
        Err(error) if error.kind() == ErrorKind::WouldBlock => {
            Err(format!("another backup to {destination:?} is running"))?
        }
        locked => locked.to("lock", &destination)?,
    }
    Places { source, destination, draft: own.join("draft"), _lock: lock }
}
