#![cfg(unix)]

use crate::places::{OWN, claim};
use crate::problem::Failed;
use crate::{back_up, run};
use graded::os::files::Permissions;
use graded::os::{FileRead, FileWrite, Memory, Real, WithIo, World};
use graded::prelude::*;
use std::collections::BTreeMap;
use std::ffi::OsStr;
use std::io;
use std::os::unix::ffi::OsStrExt;
use std::path::{Path, PathBuf};
use std::time::{Duration, UNIX_EPOCH};

/// What is at each path below a directory. The second part is what a run may not have got to yet.
type Snapshot = BTreeMap<PathBuf, (String, String)>;

#[effectful(FileRead)]
fn snapshot(top: &Path) -> io::Result<Snapshot> {
    let (mut found, mut left) = (Snapshot::new(), vec![top.to_path_buf()]);
    while let Some(path) = left.pop() {
        let info = FileRead::symlink_metadata(&path).perform()?;
        let stamps = format!("{:?} {:?}", info.permissions, info.modified);
        let parts = if info.is_dir() {
            left.extend(FileRead::list(&path).perform()?.into_iter().filter(|path| *path != top.join(OWN)));
            ("directory".into(), stamps)
        } else if info.is_symlink() {
            (format!("link to {:?}", FileRead::read_link(&path).perform()?), String::new())
        } else {
            let text = FileRead::read_to_string(&path).perform()?;
            (format!("{stamps} {text}"), format!("{} names", info.hard_links))
        };
        found.insert(path.strip_prefix(top).unwrap().into(), parts);
    }
    Ok(found)
}

#[effectful(FileWrite)]
fn first_version(top: &Path) -> io::Result<()> {
    for name in ["same", "edited", "gone", "becomes a directory", "becomes a file/a", "sealed/a", "sealed/gone/a"] {
        FileWrite::create_dir_all(top.join(name).parent().unwrap()).perform()?;
        FileWrite::write_all(top.join(name), name).perform()?;
    }
    FileWrite::write_all(top.join(OsStr::from_bytes(b"not utf-8 \xff")), "odd").perform()?;
    FileWrite::hard_link(top.join("edited"), top.join("sealed/twin")).perform()?;
    FileWrite::symlink("..", top.join("sealed/loop")).perform()?;
    FileWrite::symlink("sealed", top.join("link becomes a directory")).perform()?;
    FileWrite::symlink("nowhere", top.join("dangling")).perform()?;
    FileWrite::set_permissions(top.join("same"), Permissions::from_mode(0o400)).perform()?;
    FileWrite::set_permissions(top.join("sealed"), Permissions::from_mode(0o500)).perform()
}

#[effectful(FileWrite)]
fn second_version(top: &Path) -> io::Result<()> {
    FileWrite::set_permissions(top.join("sealed"), Permissions::from_mode(0o750)).perform()?;
    FileWrite::write_all(top.join("edited"), "a new text, of several writes. ".repeat(5000)).perform()?;
    FileWrite::set_modified(top.join("edited"), UNIX_EPOCH + Duration::from_secs(7)).perform()?;
    for name in ["gone", "becomes a directory", "link becomes a directory", "dangling"] {
        FileWrite::remove_file(top.join(name)).perform()?;
    }
    for name in ["becomes a file", "sealed/gone"] {
        FileWrite::remove_dir_all(top.join(name)).perform()?;
    }
    for name in ["becomes a file", "becomes a directory/a", "link becomes a directory/a"] {
        FileWrite::create_dir_all(top.join(name).parent().unwrap()).perform()?;
        FileWrite::write_all(top.join(name), "new").perform()?;
    }
    FileWrite::symlink("elsewhere", top.join("dangling")).perform()
}

fn look(world: &mut impl World, top: &str) -> Snapshot {
    snapshot(top.as_ref()).with_io(world).run().unwrap_or_default()
}

/// A world with a backup of the first version if `has_backup`, and the second version in its source.
fn world(has_backup: bool) -> Memory {
    let (mut world, source) = (Memory::new().with_args(["/from", "/to"]), Path::new("/from"));
    first_version(source).with_io(&mut world).run().unwrap();
    assert!(!has_backup || run().with_io(&mut world).run() == 0);
    second_version(source).with_io(&mut world).run().unwrap();
    world
}

#[test]
fn a_failure_at_any_operation_loses_nothing_and_the_next_run_finishes() {
    for (has_backup, is_crash) in [(true, false), (true, true), (false, false), (false, true)] {
        let (old, new) = (look(&mut world(has_backup), "/to"), look(&mut world(has_backup), "/from"));
        for n in 0.. {
            let mut world = world(has_backup).with_failures(n..=if is_crash { usize::MAX } else { n });
            let code = run().with_io(&mut world).run();
            if !world.has_failed() {
                assert!(code == 0 && n > 100, "{code} after {n} operations");
                break;
            }
            let mut world = world.with_failures(..0);
            let left = look(&mut world, "/to");
            assert_eq!((code, &look(&mut world, "/from")), (1, &new), "operation {n}");
            for (path, (what, _)) in &left {
                let is_whole =
                    [&old, &new].iter().any(|version| version.get(path).is_some_and(|entry| entry.0 == *what));
                assert!(is_whole, "operation {n} left {path:?} half written");
            }
            let is_dir = |version: &Snapshot, path| version.get(path).map(|entry| entry.0 == "directory");
            let mut in_both = old.keys().filter(|path| is_dir(&old, *path) == is_dir(&new, *path));
            assert_eq!(in_both.find(|path| !left.contains_key(*path)), None, "operation {n} lost it");
            assert_eq!((run().with_io(&mut world).run(), &look(&mut world, "/to")), (0, &new), "operation {n}");
        }
    }
}

#[test]
fn it_mirrors_real_files() -> io::Result<()> {
    let scratch = tempfile::tempdir()?;
    let (from, to) = (&scratch.path().join("from"), &scratch.path().join("to"));
    let work = eff!({
        first_version(from).perform()?;
        assert!(back_up(from, to).perform());
        assert_eq!(snapshot(to).perform()?, snapshot(from).perform()?);
        second_version(from).perform()?;
        assert!(back_up(from, to).perform());
        assert_eq!(snapshot(to).perform()?, snapshot(from).perform()?);
        Ok(())
    });
    work.with_io(Real::new()).run()
}

#[test]
fn its_memory_does_not_grow_with_a_file() -> io::Result<()> {
    let peak = |size: u64| {
        let scratch = tempfile::tempdir()?;
        let (from, to) = (scratch.path().join("from"), scratch.path().join("to"));
        std::fs::create_dir(&from).and_then(|()| std::fs::File::create(from.join("file"))?.set_len(size))?;
        let counts = allocation_counter::measure(|| assert!(back_up(&from, &to).with_io(Real::new()).run()));
        assert_eq!(to.join("file").metadata()?.len(), size);
        io::Result::Ok(counts.bytes_max)
    };
    assert_eq!(peak(1 << 10)?, peak(1 << 26)?);
    Ok(())
}

fn text(bytes: &[u8]) -> &str {
    std::str::from_utf8(bytes).unwrap()
}

#[test]
fn a_dry_run_changes_nothing_and_after_a_backup_has_nothing_to_say() {
    for has_backup in [false, true] {
        let mut world = world(has_backup).with_args(["--dry-run", "from", "to"]);
        let before = look(&mut world, "/");
        assert_eq!((run().with_io(&mut world).run(), look(&mut world, "/")), (0, before));
        let said = text(world.stdout()).to_string();
        assert!(said.contains("would write \"/to/edited\"\n") && !said.contains(OWN), "{said}");
        assert_eq!([said.contains("would remove \"/to/gone\""), !said.contains("/to/same")], [has_backup; 2]);

        assert!(back_up("from".as_ref(), "to".as_ref()).then(run()).map(|code| code == 0).with_io(&mut world).run());
        assert_eq!(text(world.stdout()), said);
    }
}

#[test]
fn what_cannot_be_read_is_reported_and_keeps_its_old_copy() {
    let mut world = world(true);
    for path in ["/from/edited", "/from/sealed"] {
        FileWrite::set_permissions(path, Permissions::from_mode(0)).with_io(&mut world).run().unwrap();
    }
    assert_eq!(run().with_io(&mut world).run(), 1);
    let expected = "backup: cannot copy \"/from/edited\": permission denied\n\
                    backup: cannot read \"/from/sealed\": permission denied\n";
    assert_eq!(text(world.stderr()), expected);
    assert!(world.file("/to/gone").is_some());
    let kept = ["/to/edited", "/to/sealed/gone/a", "/to/becomes a file"].map(|path| world.file(path).unwrap());
    assert_eq!(kept, [&b"edited"[..], b"sealed/gone/a", b"new"]);
}

#[test]
fn a_wrong_place_is_refused_before_anything_changes() {
    for (args, code, complaint) in [
        (&["/missing", "/to"][..], 1, "cannot find \"/missing\""),
        (&["/from", "/missing/to"], 1, "cannot find \"/missing\""),
        (&["/from/same", "/to"], 1, "is not a directory"),
        (&["/from", "/from/new"], 1, "is inside the other"),
        (&["/from", "/alias/new"], 1, "is inside the other"),
        (&["/to/sealed", "/to"], 1, "is inside the other"),
        (&["/to", "/from"], 1, "neither empty nor a backup"),
        (&["/from"], 2, "usage"),
        (&["--dryrun", "/from", "/to"], 2, "usage"),
    ] {
        let mut world = world(true).with_symlink("from/sealed", "alias").with_args(args);
        let before = look(&mut world, "/");
        assert_eq!((run().with_io(&mut world).run(), look(&mut world, "/")), (code, before), "{args:?}");
        assert!(text(world.stderr()).contains(complaint), "{}", text(world.stderr()));
    }
}

#[test]
fn a_name_that_becomes_a_link_to_a_file_of_its_size_and_time_is_copied_again() {
    let mut world = Memory::new().with_args(["from", "to"]).with_file("from/a", "AAA").with_file("from/b", "BBB");
    let relink = FileWrite::remove_file("from/a").then(FileWrite::hard_link("from/b", "from/a"));
    assert_eq!(run().then(relink).then(run()).with_io(&mut world).run(), 0);
    assert_eq!(look(&mut world, "/to"), look(&mut world, "/from"));
}

#[test]
fn two_backups_to_one_place_do_not_overlap() {
    let mut world = world(true);
    let first = claim("/from".as_ref(), "/to".as_ref()).catch(Failed).with_io(&mut world).run().unwrap();
    assert_eq!(run().with_io(&mut world).run(), 1);
    assert_eq!(text(world.stderr()), "backup: another backup to \"/to\" is running\n");
    drop(first);
    assert_eq!(run().with_io(&mut world).run(), 0);
}

#[test]
fn progress_goes_only_to_a_terminal() {
    let (mut piped, mut terminal) = (world(false), world(false).with_terminal());
    assert_eq!([&mut piped, &mut terminal].map(|world| run().with_io(world).run()), [0, 0]);
    assert_eq!(piped.stderr(), b"");
    assert!(text(terminal.stderr()).ends_with("\r\x1b[K13 entries\r\x1b[K"), "{:?}", text(terminal.stderr()));
}
