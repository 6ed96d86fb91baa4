//! The walk. A problem with one entry is reported, and leaves what the destination had there.

use crate::places::{OWN, Places};
use crate::problem::{Context, Failed, if_found, report};
use graded::os::files::{FileInfo, FileType, OpenOptions, Permissions};
use graded::os::{Console, FileRead, FileWrite};
use graded::prelude::*;
use std::collections::{BTreeMap, BTreeSet};
use std::io;
use std::path::{Path, PathBuf};

type Files = Effects![Console, FileRead, FileWrite, Raise<Failed>];

const OWNER_ONLY: u32 = 0o700;

struct Run {
    places: Places,
    shows_progress: bool,
    entries: u64,
    problems: u64,
    /// For each file of the source that has several names: its first copy, and that one's id if it was there before.
    linked: BTreeMap<(u64, u64), (PathBuf, Option<(u64, u64)>)>,
}

/// A directory of the destination, while its entries are mirrored.
struct Directory<'a> {
    path: &'a Path,
    is_changed: bool,
}

impl Directory<'_> {
    /// Goes before each change, since its own permissions may allow none.
    #[effectful(FileWrite, Raise<Failed>?)]
    fn open_up(&mut self) {
        if !self.is_changed {
            FileWrite::set_permissions(self.path, Permissions::from_mode(OWNER_ONLY))
                .perform()
                .to("change", self.path)?;
            self.is_changed = true;
        }
    }
}

/// Gives the number of problems.
#[effectful(..Files, Raise<Failed>?)]
pub fn mirror(places: Places) -> u64 {
    let (source, destination) = (places.source.clone(), places.destination.clone());
    let shows_progress = Console::is_error_terminal().perform();
    let mut run = Run { places, shows_progress, entries: 0, problems: 0, linked: BTreeMap::new() };
    let info = FileRead::full_metadata(&source).perform().to("read", &source)?;
    let old = if_found(FileRead::full_metadata(&destination).perform()).to("read", &destination)?;
    let walked = directory(&mut run, (&source, info), (&destination, old)).catch(Failed).perform();
    run.show("").perform();
    walked.map(|()| run.problems)?
}

impl Run {
    /// Replaces the line of progress.
    #[effectful(Console)]
    fn show(&self, line: &str) {
        if self.shows_progress {
            _ = Console::write_error(format!("\r\x1b[K{line}").as_bytes()).perform();
        }
    }

    #[effectful(Console)]
    fn note(&mut self, outcome: Result<(), String>) {
        if let Err(problem) = outcome {
            self.problems += 1;
            self.show("").perform();
            report(&problem).perform();
        }
    }
}

/// `old` is the directory that was at `to`. With none, one has just been made.
#[effectful(..Files, Raise<Failed>?)]
fn directory(run: &mut Run, (from, info): (&Path, FileInfo), (to, old): (&Path, Option<FileInfo>)) {
    let (mut target, own) = (Directory { path: to, is_changed: false }, run.places.destination.join(OWN));
    if old.is_none_or(|old| old.permissions.mode() & 0o500 != 0o500) {
        target.open_up().perform();
    }
    let wanted = FileRead::read_dir(from).perform().to("read", from)?;
    let present = if old.is_some() { FileRead::read_dir(to).perform().to("read", to)? } else { Vec::new() };
    let mut extra: BTreeSet<&Path> = present.iter().map(|entry| entry.path()).filter(|path| *path != own).collect();
    for source in &wanted {
        let path = to.join(source.file_name());
        let outcome = if path == own {
            Err(format!("cannot copy {:?}: a backup keeps its own files under that name", source.path()))
        } else {
            let is_present = extra.remove(path.as_path());
            entry(run, source.path(), (&path, is_present), &mut target).catch(Failed).perform()
        };
        run.note(outcome).perform();
    }
    // One of them may be the only copy of a file that was moved.
    for path in if run.problems == 0 { extra } else { BTreeSet::new() } {
        run.note(target.open_up().then(remove(path)).catch(Failed).perform()).perform();
    }
    if target.is_changed || old.is_none_or(|old| (old.modified, old.permissions) != (info.modified, info.permissions)) {
        FileWrite::sync_dir(to).perform().to("sync", to)?;
        FileWrite::set_modified(to, info.modified).perform().to("set the time of", to)?;
        FileWrite::set_permissions(to, info.permissions).perform().to("set the permissions of", to)?;
    }
}

#[effectful(boxed, ..Files, Raise<Failed>?)]
fn entry(run: &mut Run, from: &Path, (to, is_present): (&Path, bool), parent: &mut Directory<'_>) {
    run.entries += 1;
    run.show(&format!("{} entries", run.entries)).perform();
    let info = FileRead::symlink_metadata(from).perform().to("read", from)?;
    let old = if is_present { Some(FileRead::symlink_metadata(to).perform().to("read", to)?) } else { None };
    // The first test is for a dry run, where the directory may still be a link.
    if !is_present
        && if_found(FileRead::symlink_metadata(parent.path).perform()).to("read", to)?.is_some_and(|now| now.is_dir())
        && if_found(FileRead::symlink_metadata(to).perform()).to("read", to)?.is_some()
    {
        Err(format!("cannot copy {from:?}: the destination has that name in another spelling"))?;
    }
    if info.is_dir() {
        let kept = old.filter(FileInfo::is_dir);
        if kept.is_none() {
            // If it cannot be read, what was there is worth more than an empty directory.
            FileRead::read_dir(from.join(".")).perform().to("read", from)?;
            parent.open_up().perform();
            if old.is_some() {
                remove(to).perform();
            }
            FileWrite::create_dir(to).perform().to("create", to)?;
        }
        return directory(run, (from, info), (to, kept)).perform();
    }
    let id = info.id.filter(|_| info.is_file() && info.hard_links > 1);
    let first = id.and_then(|id| run.linked.get(&id));
    let is_current = match first {
        Some((_, first)) => first.is_some() && *first == old.and_then(|old| old.id),
        None => is_current((from, info), (to, old)).perform(),
    };
    if !is_current {
        let draft = &run.places.draft;
        if_found(FileWrite::remove(draft).perform()).to("remove", draft)?;
        match first {
            Some((first, _)) => FileWrite::hard_link(first, draft).perform().to("link", to)?,
            None => copy(from, info, draft).perform().to("copy", from)?,
        }
        parent.open_up().perform();
        if old.is_some_and(|old| old.is_dir()) {
            remove(to).perform();
        }
        FileWrite::rename(draft, to).perform().to("replace", to)?;
    }
    if let Some(id) = id {
        run.linked.entry(id).or_insert_with(|| (to.into(), old.and_then(|old| old.id).filter(|_| is_current)));
    }
}

fn kept_permissions(file: FileInfo) -> Permissions {
    Permissions::from_mode(file.permissions.mode() & 0o1777)
}

#[effectful(FileRead, Raise<Failed>?)]
fn is_current((from, info): (&Path, FileInfo), (to, old): (&Path, Option<FileInfo>)) -> bool {
    match old.filter(|old| old.file_type == info.file_type) {
        Some(_) if info.is_symlink() => {
            let wanted = FileRead::read_link(from).perform().to("read", from)?;
            wanted.as_os_str() == FileRead::read_link(to).perform().to("read", to)?
        }
        Some(old) => {
            let stamps = (info.len, info.modified, kept_permissions(info), info.hard_links);
            (old.len, old.modified, old.permissions, old.hard_links) == stamps
        }
        None => false,
    }
}

/// `info` is from before the copy, so a file that changes meanwhile is copied again next time.
#[effectful(FileRead, FileWrite)]
fn copy(from: &Path, info: FileInfo, draft: &Path) -> io::Result<()> {
    match info.file_type {
        FileType::File => {}
        FileType::Symlink => return FileWrite::symlink(FileRead::read_link(from).perform()?, draft).perform(),
        _ => return Err(io::Error::other("it is a pipe, a device or a socket")),
    }
    let mut source = FileRead::open(from).perform()?;
    let mut copy = OpenOptions::new().write(true).create_new(true).mode(0o600).open(draft).perform()?;
    source
        .with_std(|source| {
            copy.with_std(|copy| io::copy(&mut io::BufReader::with_capacity(1 << 16, source), copy)).perform()
        })
        .perform()?;
    FileWrite::set_modified(draft, info.modified).perform()?;
    FileWrite::set_permissions(draft, kept_permissions(info)).perform()?;
    FileWrite::sync_all(&copy).perform()
}

/// Unlike `remove_dir_all`, it gets into directories that are read-only.
#[effectful(FileRead, FileWrite, Raise<Failed>?)]
fn remove(path: &Path) {
    if !FileRead::symlink_metadata(path).perform().to("read", path)?.is_dir() {
        return FileWrite::remove(path).perform().to("remove", path)?;
    }
    Directory { path, is_changed: false }.open_up().perform();
    for entry in FileRead::read_dir(path).perform().to("read", path)? {
        remove(entry.path()).perform();
    }
    FileWrite::remove_dir(path).perform().to("remove", path)?;
}
