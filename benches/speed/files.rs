//! Tracked files.

use crate::report::Report;
use graded::os::{FileRead, FileWrite, Memory, Real, WithIo, World};
use graded::prelude::*;
use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

const CHUNK: usize = 1 << 13;
const BYTES: usize = 100_000_000;
const FILES: u64 = 100_000;

#[effectful(FileRead, FileWrite)]
fn copy(from: &Path, to: &Path) -> io::Result<()> {
    let (mut from, mut to, mut buffer) =
        (FileRead::open(from).perform()?, FileWrite::create(to).perform()?, [0; CHUNK]);
    loop {
        match FileRead::read(&mut from, &mut buffer).perform()? {
            0 => return Ok(()),
            length => FileWrite::write(&mut to, &buffer[..length]).perform()?,
        }
    }
}

fn copy_by_hand(from: &Path, to: &Path) -> io::Result<()> {
    let (mut from, mut to, mut buffer) = (File::open(from)?, File::create(to)?, [0; CHUNK]);
    loop {
        match from.read(&mut buffer)? {
            0 => return Ok(()),
            length => to.write_all(&buffer[..length])?,
        }
    }
}

/// Counts the files.
#[effectful(FileRead)]
fn walk(directory: &Path) -> io::Result<u64> {
    let mut files = 0;
    for entry in FileRead::read_dir(directory).perform()? {
        files += if entry.file_type().is_dir() { walk(entry.path()).perform()? } else { 1 };
    }
    Ok(files)
}

/// It makes each path, as a walk that has a use for its files does.
fn walk_by_hand(directory: &Path, sorts: bool) -> io::Result<u64> {
    let entries = fs::read_dir(directory)?.map(|entry| entry.and_then(|entry| Ok((entry.path(), entry.file_type()?))));
    let mut entries: Vec<(PathBuf, fs::FileType)> = entries.collect::<io::Result<_>>()?;
    if sorts {
        entries.sort_unstable_by(|left, right| left.0.as_os_str().cmp(right.0.as_os_str()));
    }
    entries.iter().map(|(path, kind)| if kind.is_dir() { walk_by_hand(path, sorts) } else { Ok(1) }).sum()
}

/// Directories of 100 files each.
fn populated<W: World>(mut world: W, top: &Path, files: u64) -> io::Result<W> {
    let work = eff!({
        for n in 0..files {
            let directory = top.join((n / 100).to_string());
            if n % 100 == 0 {
                FileWrite::create_dir_all(&directory).perform()?;
            }
            FileWrite::create_new(directory.join(format!("file-{n}"))).perform()?;
        }
        Ok(())
    });
    work.with_io(&mut world).run().map(|()| world)
}

pub fn run(report: &Report) -> io::Result<()> {
    let names = ["copy 100 MB in pieces of 8 KiB", "walk 100,000 files", "walk 100,000 files in `Memory`"];
    if report.wants(names[0]) {
        let scratch = tempfile::tempdir()?;
        let (from, to) = (scratch.path().join("from"), scratch.path().join("to"));
        fs::write(&from, vec![7; BYTES])?;
        // Some file systems flush a file that was emptied, which would take most of the time.
        let copied = |result: io::Result<()>| result.and_then(|()| fs::remove_file(&to)).is_ok();
        let graded = || copied(copy(&from, &to).with_io(Real::new()).run());
        report.compare([names[0], "`std::fs`"], BYTES as u64, graded, || copied(copy_by_hand(&from, &to)));
    }
    if report.wants(names[1]) {
        let scratch = tempfile::tempdir()?;
        let (top, real) = (scratch.path(), populated(Real::new(), scratch.path(), FILES)?);
        for (baseline, sorts) in [("`std::fs`, sorted", true), ("`std::fs`, in any order", false)] {
            let graded = || walk(top).with_io(real.clone()).run().ok();
            report.compare([names[1], baseline], FILES, graded, || walk_by_hand(top, sorts).ok());
        }
    }
    if report.wants(names[2]) {
        let top = Path::new("/");
        let (mut whole, mut tenth) =
            (populated(Memory::new(), top, FILES)?, populated(Memory::new(), top, FILES / 10)?);
        let ten_times = || (0..10).map(|_| walk(top).with_io(&mut tenth).run().ok()).sum();
        let once = || walk(top).with_io(&mut whole).run().ok();
        report.compare([names[2], "10,000 of them, ten times"], FILES, once, ten_times);
    }
    Ok(())
}
