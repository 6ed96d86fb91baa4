//! One program, three worlds: `cargo run --example sandbox`.
//!
//! It archives the `.log` files of a directory. It runs in memory, with and without a full disk, then as a
//! dry run on a temporary directory, and then for real on the same one.

use graded::os::{Console, FileRead, FileWrite, FileWriteHandler, Memory, Real, WithIo, Writer};
use graded::prelude::*;
use std::io;
use std::path::Path;

#[effectful(FileRead, FileWrite)]
fn archive(directory: &Path) -> io::Result<usize> {
    let mut logs = FileRead::list(directory).perform()?;
    logs.retain(|path| path.extension().is_some_and(|extension| extension == "log"));
    FileWrite::create_dir_all(&directory.join("old")).perform()?;
    let mut all = FileWrite::append(&directory.join("old/all.txt")).perform()?;
    for log in &logs {
        FileWrite::write(&mut all, &FileRead::read_all(log).perform()?).perform()?;
        FileWrite::remove(log).perform()?;
    }
    Ok(logs.len())
}

/// Lists each change, and makes none.
struct DryRun;

#[effectful(Console)]
fn announce(action: &str, path: &Path) -> io::Result<()> {
    Console::println(&format!("would {action} {}", path.display())).perform()
}

#[handler(Console)]
impl FileWriteHandler for DryRun {
    fn create(&mut self, path: &Path) -> io::Result<Writer> {
        announce("create", path).perform().map(|()| Writer::new(path, io::sink()))
    }

    fn append(&mut self, path: &Path) -> io::Result<Writer> {
        announce("open", path).perform().map(|()| Writer::new(path, io::sink()))
    }

    fn write(&mut self, file: &mut Writer, bytes: &[u8]) -> io::Result<()> {
        announce(&format!("write {} bytes to", bytes.len()), file.path()).perform()
    }

    fn remove(&mut self, path: &Path) -> io::Result<()> {
        announce("remove", path).perform()
    }

    fn create_dir_all(&mut self, path: &Path) -> io::Result<()> {
        announce("create the directory", path).perform()
    }
}

/// Refuses every write, and leaves the other operations to the handler outside.
struct FullDisk;

#[handler(forward)]
impl FileWriteHandler for FullDisk {
    fn write(&mut self, _: &mut Writer, _: &[u8]) -> io::Result<()> {
        Err(io::ErrorKind::StorageFull.into())
    }
}

fn sample_world() -> Memory {
    Memory::new().with_file("/a.log", "first\n").with_file("/b.log", "second\n").with_file("/notes", "kept")
}

fn main() -> io::Result<()> {
    println!("in memory: {} archived", archive("/".as_ref()).with_io(sample_world()).run()?);
    let failed = archive("/".as_ref()).handle(FileWrite, FullDisk).with_io(sample_world()).run();
    println!("on a full disk: {failed:?}");

    let scratch = tempfile::tempdir()?;
    let directory = scratch.path();
    FileWrite::write_all(directory.join("a.log"), "first\n").with_io(Real::new()).run()?;
    println!("dry run: {} archived", archive(directory).handle(FileWrite, DryRun).with_io(Real::new()).run()?);
    println!("for real: {} archived", archive(directory).with_io(Real::new()).run()?);
    Ok(())
}

#[test]
fn a_dry_run_lists_the_writes_that_a_real_run_makes() -> io::Result<()> {
    let mut world = sample_world();
    archive("/".as_ref()).handle(FileWrite, DryRun).with_io(&mut world).run()?;
    let listed = "would create the directory /old\nwould open /old/all.txt\n\
                  would write 6 bytes to /old/all.txt\nwould remove /a.log\n\
                  would write 7 bytes to /old/all.txt\nwould remove /b.log\n";
    assert_eq!((world.stdout(), world.file("/old/all.txt")), (listed.as_bytes(), None));

    assert_eq!(archive("/".as_ref()).with_io(&mut world).run()?, 2);
    assert_eq!((world.file("/old/all.txt"), world.file("/a.log")), (Some("first\nsecond\n".into()), None));
    Ok(())
}

#[test]
fn a_full_disk_loses_no_log() {
    let mut world = sample_world();
    let error = archive("/".as_ref()).handle(FileWrite, FullDisk).with_io(&mut world).run().unwrap_err();
    assert_eq!(error.kind(), io::ErrorKind::StorageFull);
    assert_eq!((world.file("/old/all.txt"), world.file("/a.log")), (Some(vec![]), Some("first\n".into())));
}
