//! Random file operations, on `Memory` and in a temporary directory.

#![cfg(target_os = "linux")]

use fastrand::Rng;
use graded::os::files::{FileInfo, OpenOptions, Permissions};
use graded::os::{FileRead, FileWrite, Memory, Reader, Real, WithIo, Writer};
use graded::prelude::*;
use std::collections::BTreeMap;
use std::fmt::Debug;
use std::io::{self, SeekFrom};
use std::os::unix::fs::{MetadataExt, PermissionsExt};
use std::os::unix::process::CommandExt;
use std::path::{Path, PathBuf};
use std::time::{Duration, UNIX_EPOCH};

/// Far from the top of the temporary directory, which `..` and links must not lead out of.
const START: &str = "1/2/3/4/5/6/7/8/9/10/11/12";
const SAFE: &str = "1/2/3/4/5/6";

/// The times that a program sets. Any other is "now", on which the two worlds differ.
const SET_TIMES: std::ops::Range<u64> = 1000..2000;

fn relative(random: &mut Rng) -> String {
    let (longest, too_long, far) = ("n".repeat(255), "n".repeat(256), "./".repeat(2100));
    let odd = [".", ".", "..", "..", "..", "", "", "", "nul\0", &longest, &too_long, &far];
    let count = [1, 1, 1, 1, 2, 2, 3][random.usize(..7)];
    let mut name =
        || if random.u8(..7) == 0 { odd[random.usize(..odd.len())] } else { ["a", "b", "c"][random.usize(..3)] };
    (0..count).map(|_| name()).collect::<Vec<_>>().join("/")
}

/// What a link holds. It goes up by one directory at most.
fn target(start: &Path, random: &mut Rng) -> PathBuf {
    let down = relative(random).replace("..", ".");
    match random.u8(..6) {
        0 => format!("{}/{down}", start.display()).into(),
        1 => ["../a", "../b/", "../12"][random.usize(..3)].into(),
        _ => down.trim_start_matches('/').into(),
    }
}

fn shown(result: io::Result<impl Debug>) -> String {
    format!("{:?}", result.map_err(|error| error.kind()))
}

/// All that does not depend on the clock, the umask or the device.
fn described(info: FileInfo) -> impl Debug {
    let set = info.modified.duration_since(UNIX_EPOCH).ok().filter(|time| SET_TIMES.contains(&time.as_secs()));
    (info.file_type, info.len, info.permissions.mode() & 0o700, info.hard_links, set)
}

#[derive(Default)]
struct Open {
    readers: Vec<Reader>,
    writers: Vec<Writer>,
}

#[effectful(FileRead, FileWrite)]
fn on_paths(start: &Path, [path, other]: &[PathBuf; 2], open: &mut Open, mut random: Rng) -> (&'static str, String) {
    let mut writer = |file| open.writers.push(file);
    let mut flag = || random.u8(..3) == 0;
    let options = OpenOptions::new().read(!flag()).write(!flag()).append(flag()).truncate(flag()).create(flag());
    let options = options.create_new(flag() && flag()).mode(if flag() { 0o400 } else { 0o666 });
    let mode = Permissions::from_mode([0o700, 0o700, 0o600, 0o500, 0o400, 0o300, 0o100, 0][random.usize(..8)]);
    let time = UNIX_EPOCH + Duration::new(random.u64(SET_TIMES), random.u32(..1_000_000_000));
    match random.u8(..34) {
        0 | 1 => ("create", shown(FileWrite::create(path).perform().map(writer))),
        2 => ("append", shown(FileWrite::append(path).perform().map(writer))),
        3 => ("create_new", shown(FileWrite::create_new(path).perform().map(writer))),
        4 | 5 => ("open_with", shown(options.open(path).perform().map(&mut writer))),
        6 => ("open", shown(FileRead::open(path).perform().map(|file| open.readers.push(file)))),
        7 => ("remove", shown(FileWrite::remove(path).perform())),
        8 | 9 => ("create_dir_all", shown(FileWrite::create_dir_all(path).perform())),
        10 | 11 => ("create_dir", shown(FileWrite::create_dir(path).perform())),
        12 => ("remove_dir", shown(FileWrite::remove_dir(path).perform())),
        13 => ("remove_dir_all", shown(FileWrite::remove_dir_all(path).perform())),
        14..17 => ("rename", shown(FileWrite::rename(path, other).perform())),
        17 => ("hard_link", shown(FileWrite::hard_link(path, other).perform())),
        18..21 => ("symlink", shown(FileWrite::symlink(target(start, &mut random), path).perform())),
        21 => ("copy", shown(FileWrite::copy(path, other).perform())),
        22 => ("set_permissions", shown(FileWrite::set_permissions(path, mode).perform())),
        23 => ("set_modified", shown(FileWrite::set_modified(path, time).perform())),
        24 => {
            let set = FileWrite::set_times(path, Some(time), None).perform();
            ("set_times", shown(set.and_then(|()| Ok(FileRead::full_metadata(path).perform()?.accessed))))
        }
        25 => ("sync_dir", shown(FileWrite::sync_dir(path).perform())),
        26 => ("metadata", shown(FileRead::metadata(path).perform())),
        27 => ("full_metadata", shown(FileRead::full_metadata(path).perform().map(described))),
        28 => ("symlink_metadata", shown(FileRead::symlink_metadata(path).perform().map(described))),
        29 => ("list", shown(FileRead::list(path).perform())),
        30 => ("read_dir", shown(FileRead::read_dir(path).perform())),
        31 => ("read_link", shown(FileRead::read_link(path).perform())),
        32 => ("canonicalize", shown(FileRead::canonicalize(path).perform())),
        _ => ("read_all", shown(FileRead::read_all(path).perform())),
    }
}

#[effectful(FileRead, FileWrite)]
fn on_handles(Open { readers, writers }: &mut Open, mut random: Rng) -> Option<(&'static str, String)> {
    let (offset, mut buffer) = (random.i64(-6..12), [0; 4]);
    let to = [SeekFrom::Start(offset as u64), SeekFrom::Current(offset), SeekFrom::End(offset)][random.usize(..3)];
    let (reader, writer) = (random.usize(..readers.len().max(1)), random.usize(..writers.len().max(1)));
    let (read, written) = (readers.get_mut(reader), writers.get_mut(writer));
    Some(match random.u8(..16) {
        0..3 => ("write", shown(FileWrite::write(written?, &[random.u8(..); 3][random.usize(..4)..]).perform())),
        3 => ("seek to write", shown(FileWrite::seek(written?, to).perform())),
        4 => ("set_len", shown(FileWrite::set_len(written?, offset as u64).perform())),
        5 => ("sync_all", shown(FileWrite::sync_all(written?).perform())),
        6 => ("try_lock", shown(FileWrite::try_lock(written?).perform())),
        7 => ("unlock", shown(FileWrite::unlock(written?).perform())),
        8 => ("reader", shown(written?.reader().map(|file| readers.push(file)))),
        9 | 10 => ("read", shown(FileRead::read(read?, &mut buffer).perform().map(|length| buffer[..length].to_vec()))),
        11 => ("seek to read", shown(FileRead::seek(read?, to).perform())),
        12 => ("file_metadata", shown(FileRead::file_metadata(read?).perform().map(described))),
        13 => ("try_lock_shared", shown(FileRead::try_lock_shared(read?).perform())),
        14 => ("unlock to read", shown(FileRead::unlock(read?).perform())),
        _ => ("close", shown(Ok(written.is_some().then(|| writers.swap_remove(writer).path().to_owned())))),
    })
}

/// Runs one seed on both worlds, step by step. Counts how often each operation succeeds.
fn compare(seed: u64, successes: &mut BTreeMap<&'static str, u32>) {
    let scratch = tempfile::tempdir().unwrap();
    let root = scratch.path().canonicalize().unwrap();
    let (start, safe, mut random) = (root.join(START), root.join(SAFE), Rng::with_seed(seed));
    std::fs::create_dir_all(&start).unwrap();
    let (mut memory, mut open, mut history) =
        (Memory::new().with_directory(&start), [0; 2].map(|_| Open::default()), vec![]);
    for _ in 0..80 {
        let paths = [(); 2].map(|()| PathBuf::from(format!("{}/{}", start.display(), relative(&mut random))));
        let is_safe =
            |path: &Path| path.ancestors().find_map(|part| part.canonicalize().ok()).unwrap().starts_with(&safe);
        if !paths.iter().all(|path| is_safe(path)) {
            break;
        }
        let (choices, is_on_paths) = (random.fork(), random.u8(..3) > 0);
        let step = |open| {
            let (start, paths, choices) = (&start, &paths, choices.clone());
            eff!(move {
                if is_on_paths { Some(on_paths(start, paths, open, choices).perform()) } else { on_handles(open, choices).perform() }
            })
        };
        let [for_real, in_memory] = &mut open;
        let (real, simulated) = (step(for_real).with_io(Real::new()).run(), step(in_memory).with_io(&mut memory).run());
        let shown = format!("{real:?} on {paths:?}").replace(start.to_str().unwrap(), "~");
        history.push(shown.replace(&"./".repeat(2100), "FAR").replace(&"n".repeat(255), "LONG"));
        // The C library takes `dir/..` apart without searching `dir`.
        let is_denied = simulated == Some(("canonicalize", "Err(PermissionDenied)".into()));
        // A rename that has a stray slash and also nests its paths has two faults. Linux versions differ in which they report.
        let has_two_faults = simulated == Some(("rename", "Err(NotADirectory)".into()))
            && paths.iter().any(|path| path.as_os_str().as_encoded_bytes().ends_with(b"/"))
            && ["Err(DirectoryNotEmpty)", "Err(InvalidInput)"]
                .iter()
                .any(|kind| real == Some(("rename", (*kind).into())));
        if has_two_faults || (is_denied && real != simulated) {
            continue;
        }
        assert_eq!(real, simulated, "seed {seed}: {history:#?}");
        let Some((name, result)) = real else { continue };
        *successes.entry(name).or_default() += u32::from(result.starts_with("Ok"));
        // How much it has removed by then depends on the order of the directory.
        if name == "remove_dir_all" && result.contains("PermissionDenied") {
            break;
        }
    }
    make_removable(&root);
}

fn make_removable(directory: &Path) {
    std::fs::set_permissions(directory, std::fs::Permissions::from_mode(0o700)).unwrap();
    let entries = std::fs::read_dir(directory).unwrap().map(Result::unwrap);
    entries.filter(|entry| entry.file_type().unwrap().is_dir()).for_each(|entry| make_removable(&entry.path()));
}

/// Root may do anything, and `Memory` has an ordinary user. So root runs a copy of this test as `nobody`.
fn reran_without_root(test: &str) -> bool {
    let scratch = tempfile::tempdir().unwrap();
    let is_root = scratch.path().metadata().unwrap().uid() == 0;
    if is_root {
        let copy = scratch.path().join("test");
        // Another thread's child could inherit a file that this process had open to write, which would then be busy.
        assert!(
            std::process::Command::new("cp")
                .arg(std::env::current_exe().unwrap())
                .arg(&copy)
                .status()
                .unwrap()
                .success()
        );
        for path in [scratch.path(), &copy] {
            std::fs::set_permissions(path, std::fs::Permissions::from_mode(0o755)).unwrap();
        }
        let mut rerun = std::process::Command::new(copy);
        let output = rerun.args(["--exact", test]).env_remove("TMPDIR").uid(65534).gid(65534).output().unwrap();
        let report = String::from_utf8_lossy(&output.stdout);
        assert!(output.status.success() && report.contains("1 passed"), "{report}");
    }
    is_root
}

#[test]
fn memory_agrees_with_the_real_file_system() {
    if reran_without_root("files::memory_agrees_with_the_real_file_system") {
        return;
    }
    let mut successes = BTreeMap::new();
    crate::seeds(400).for_each(|seed| compare(seed, &mut successes));
    assert!(successes.values().all(|count| *count > 0), "{successes:?}");
}
