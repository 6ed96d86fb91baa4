//! Tracked I/O. Every scenario runs on the real system and in memory, with the same assertions.

#![cfg(unix)]

use graded::os::*;
use graded::prelude::*;
use std::env::VarError;
use std::ffi::OsStr;
use std::io::{ErrorKind, Read, Write};
use std::num::NonZeroU64;
use std::os::unix::ffi::OsStrExt;
use std::path::Path;
use std::process::Stdio;
use std::time::Duration;

/// Makes each `scenario(directory)` a test on both worlds.
macro_rules! on_both_worlds {
    ($($scenario:ident),*) => {$(
        mod $scenario {
            use super::*;

            #[test]
            fn real() {
                $scenario(tempfile::tempdir().unwrap().path()).with_io(Real::new()).run().unwrap();
            }

            #[test]
            fn memory() {
                $scenario(Path::new("/scratch")).with_io(memory_world()).run().unwrap();
            }
        }
    )*};
}

on_both_worlds!(whole_files, streams, file_errors, odd_names, directories, clock, randomness, processes);

fn memory_world() -> Memory {
    let output = |code, stdout: &[u8], stderr: &[u8]| Output { code, stdout: stdout.into(), stderr: stderr.into() };
    Memory::new()
        .with_directory("/scratch")
        .with_program("cat", move |command| output(Some(0), &command.stdin, b""))
        .with_program("sh", move |command| match command.args[1].to_str() {
            Some("kill -9 $$") => output(None, b"", b""),
            _ => output(Some(3), b"", b"oops\n"),
        })
}

fn kind<T>(result: std::io::Result<T>) -> Option<ErrorKind> {
    result.err().map(|error| error.kind())
}

#[effectful(FileRead, FileWrite)]
fn whole_files(directory: &Path) -> std::io::Result<()> {
    let path = directory.join("note");
    FileWrite::write_all(&path, "a longer first version").perform()?;
    FileWrite::write_all(&path, "\u{feff}é\r\n").perform()?;
    assert_eq!(FileRead::read_to_string(&path).perform()?, "\u{feff}é\r\n");
    assert_eq!(FileRead::metadata(&path).perform()?, Metadata::File(7));

    let binary: Vec<u8> = (0..=255).cycle().take(20_000).collect();
    FileWrite::write_all(&path, &binary).perform()?;
    assert_eq!(FileRead::read_all(&path).perform()?, binary);
    assert_eq!(kind(FileRead::read_to_string(&path).perform()), Some(ErrorKind::InvalidData));
    Ok(())
}

#[effectful(FileRead, FileWrite)]
fn streams(directory: &Path) -> std::io::Result<()> {
    let (path, mut buffer) = (directory.join("log"), [0; 4]);
    let mut appender = FileWrite::append(&path).perform()?;
    let mut reader = FileRead::open(&path).perform()?;
    assert_eq!(FileRead::read(&mut reader, &mut buffer).perform()?, 0);

    let mut overwriter = FileWrite::create(&path).perform()?;
    FileWrite::write(&mut appender, b"abc").perform()?;
    FileWrite::write(&mut overwriter, b"X").perform()?;
    FileWrite::write(&mut appender, b"de").perform()?;
    FileWrite::remove(&path).perform()?;
    assert_eq!((FileRead::read(&mut reader, &mut buffer).perform()?, &buffer), (4, b"Xbcd"));
    assert_eq!((FileRead::read(&mut reader, &mut buffer).perform()?, buffer[0]), (1, b'e'));
    assert_eq!((FileRead::read(&mut reader, &mut buffer).perform()?, appender.path()), (0, &*path));
    Ok(())
}

#[effectful(FileRead, FileWrite)]
fn file_errors(directory: &Path) -> std::io::Result<()> {
    use ErrorKind::{AlreadyExists, InvalidInput, IsADirectory, NotADirectory, NotFound};
    FileWrite::write_all(directory.join("file"), "kept").perform()?;
    // The path, and the errors of opening, listing, creating and removing it.
    for (name, expected) in [
        ("missing/file", [NotFound, NotFound, NotFound, NotFound]),
        ("missing/../file", [NotFound, NotFound, NotFound, NotFound]),
        ("file/below", [NotADirectory, NotADirectory, NotADirectory, NotADirectory]),
        ("file/", [NotADirectory, NotADirectory, IsADirectory, NotADirectory]),
        ("nul\0", [InvalidInput, InvalidInput, InvalidInput, InvalidInput]),
    ] {
        let path = directory.join(name);
        let errors = [
            kind(FileRead::open(&path).perform()),
            kind(FileRead::list(&path).perform()),
            kind(FileWrite::create(&path).perform()),
            kind(FileWrite::remove(&path).perform()),
        ];
        assert_eq!(errors, expected.map(Some), "{name}");
    }
    assert_eq!(kind(FileRead::read_all(directory.join("missing")).perform()), Some(NotFound));
    assert_eq!(kind(FileRead::read_all("").perform()), Some(NotFound));
    assert_eq!(kind(FileRead::read_all(directory).perform()), Some(IsADirectory));
    assert_eq!(kind(FileWrite::append(directory).perform()), Some(IsADirectory));
    assert_eq!(kind(FileWrite::create_dir_all(&directory.join("file")).perform()), Some(AlreadyExists));
    assert_eq!(kind(FileWrite::create_dir_all(&directory.join("file/below")).perform()), Some(NotADirectory));
    assert_eq!(FileRead::read_to_string(directory.join("file")).perform()?, "kept");
    Ok(())
}

#[effectful(FileRead, FileWrite)]
fn odd_names(directory: &Path) -> std::io::Result<()> {
    let path = directory.join(OsStr::from_bytes(b"not utf-8 \xff"));
    FileWrite::write_all(&path, "found").perform()?;
    assert_eq!(FileRead::read_to_string(&path).perform()?, "found");
    assert_eq!(FileRead::list(directory).perform()?, [path]);
    Ok(())
}

#[effectful(FileRead, FileWrite)]
fn directories(directory: &Path) -> std::io::Result<()> {
    for _ in 0..2 {
        FileWrite::create_dir_all(&directory.join("b/deep")).perform()?;
    }
    FileWrite::write_all(directory.join("b/./deep/../../a"), "1").perform()?;
    FileWrite::write_all(directory.join("b.txt"), "2").perform()?;
    assert_eq!(FileRead::list(directory).perform()?, ["a", "b", "b.txt"].map(|name| directory.join(name)));
    assert_eq!(FileRead::metadata(&directory.join("b/deep/")).perform()?, Metadata::Directory);
    assert!(FileRead::list(&directory.join("b/deep")).perform()?.is_empty());
    Ok(())
}

#[effectful(Clock)]
fn clock(_: &Path) -> Result<(), std::time::SystemTimeError> {
    let (pause, before) = (Duration::from_millis(2), Clock::elapsed().perform());
    Clock::sleep(pause).perform();
    assert!(Clock::elapsed().perform() >= before + pause);
    assert!(Clock::now().perform().duration_since(std::time::UNIX_EPOCH)? >= pause);
    Ok(())
}

#[effectful(Random)]
fn randomness(_: &Path) -> Option<()> {
    // On the real system, each assertion fails by chance less than once in 2^64 runs.
    let (mut seen, mut bytes) = ([false; 3], [0; 21]);
    for _ in 0..200 {
        seen[Random::below(NonZeroU64::new(3)?).perform() as usize] = true;
    }
    Random::fill(&mut bytes).perform();
    assert_eq!(seen, [true; 3]);
    assert!(bytes[..10] != bytes[8..18] && bytes[11..] != [0; 10]);
    Some(())
}

#[effectful(Process)]
fn processes(_: &Path) -> std::io::Result<()> {
    // Much more than a pipe holds, in both directions.
    let input = vec![0xff; 1 << 20];
    let echoed = Process::run(&Command::new("cat").stdin(input.clone())).perform()?;
    assert!(echoed == Output { code: Some(0), stdout: input.clone(), stderr: vec![] });

    let shell = |script: &str| Command::new("sh").arg("-c").arg(script);
    let failed = Process::run(&shell("echo oops >&2; exit 3").stdin(input)).perform()?;
    assert_eq!(failed, Output { code: Some(3), stdout: vec![], stderr: b"oops\n".into() });
    assert_eq!(Process::run(&shell("kill -9 $$")).perform()?.code, None);
    assert_eq!(kind(Process::run(&Command::new("/no/such/program")).perform()), Some(ErrorKind::NotFound));
    Ok(())
}

const STDIN: &[u8] = b"one\r\n\xff\nrest\nend";
const ARGS: [&str; 4] = ["--exact", "io::the_real_process", "--ignored", "--quiet"];

/// What needs a process of its own. It ends when its standard output closes.
#[effectful(Console, Environment)]
fn streams_and_environment() -> std::io::Result<()> {
    assert_eq!(Environment::args().perform(), ARGS);
    assert_eq!(Environment::current_dir().perform()?, Path::new("/"));
    assert_eq!(Environment::var("TEXT").perform(), Ok("é".into()));
    assert_eq!(Environment::var("UNSET").perform(), Err(VarError::NotPresent));
    assert_eq!(Environment::var("BYTES").perform(), Err(VarError::NotUnicode(OsStr::from_bytes(b"\xff").into())));

    let mut buffer = [0; 5];
    assert_eq!(Console::read_line().perform()?.as_deref(), Some("one"));
    assert_eq!(kind(Console::read_line().perform()), Some(ErrorKind::InvalidData));
    assert_eq!((Console::read(&mut buffer).perform()?, &buffer), (5, b"rest\n"));
    assert_eq!(Console::read_line().perform()?.as_deref(), Some("end"));
    assert_eq!(Console::read_line().perform()?, None);
    loop {
        if let Err(error) = Console::println("yes").perform() {
            return Console::eprintln(&format!("{:?}", error.kind())).perform();
        }
    }
}

#[test]
fn the_process_in_memory() {
    let world = Memory::new().with_args(ARGS).with_var("TEXT", "é").with_var("BYTES", OsStr::from_bytes(b"\xff"));
    let mut world = world.with_stdin(STDIN).with_stdout_closing_after(6);
    streams_and_environment().with_io(&mut world).run().unwrap();
    assert_eq!((world.stdout(), world.stderr()), (&b"yes\nye"[..], &b"BrokenPipe\n"[..]));
}

#[test]
#[ignore = "`the_process_for_real` runs this in a child process"]
fn the_real_process() {
    if std::env::var_os("BYTES").is_some() {
        streams_and_environment().with_io(Real::new()).run().unwrap();
        // The test harness would fail to print its report to the closed pipe.
        std::process::exit(0);
    }
}

#[test]
fn the_process_for_real() -> std::io::Result<()> {
    let mut child = std::process::Command::new(std::env::current_exe()?);
    child.args(ARGS).current_dir("/").env("TEXT", "é").env("BYTES", OsStr::from_bytes(b"\xff")).env_remove("UNSET");
    let mut child = child.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn()?;
    child.stdin.take().unwrap().write_all(STDIN)?;
    let mut start = String::new();
    child.stdout.take().unwrap().take(200).read_to_string(&mut start)?;
    let ended = child.wait_with_output()?;
    assert!(start.contains("yes\nyes\n"), "{start}");
    assert_eq!((ended.status.code(), &ended.stderr[..]), (Some(0), &b"BrokenPipe\n"[..]));
    Ok(())
}

#[test]
fn memory_is_deterministic() {
    let draw = || {
        Random::next_u64().bind(|n| Clock::sleep(Duration::from_secs(5)).then(Clock::now()).map(move |now| (n, now)))
    };
    let world = || Memory::new().with_time(Duration::from_secs(1));
    // The first output of SplitMix64 for the seed 0.
    assert_eq!(draw().with_io(world()).run(), (0xe220_a839_7b1d_cdaf, std::time::UNIX_EPOCH + Duration::from_secs(6)));
    assert_ne!(draw().with_io(world().with_seed(1)).run().0, 0xe220_a839_7b1d_cdaf);
}

#[test]
fn a_nul_in_a_command_is_invalid_in_both_worlds() {
    for command in [Command::new("cat").arg("a\0b"), Command::new("c\0at")] {
        let real = kind(Process::run(&command).with_io(Real::new()).run());
        let memory = kind(Process::run(&command).with_io(memory_world()).run());
        assert_eq!([real, memory], [Some(ErrorKind::InvalidInput); 2]);
    }
}

#[test]
fn the_clock_in_memory_stops_at_the_end_of_time() {
    let later = || Clock::sleep(Duration::MAX).then(Clock::now());
    let (first, second) = graded::combinators::zip(later(), later()).with_io(Memory::new()).run();
    assert_eq!((first, first.checked_add(Duration::from_secs(1))), (second, None));
}

#[test]
fn a_process_that_is_left_holding_the_input_is_not_waited_for() {
    let directory = tempfile::tempdir().unwrap();
    let script = r#"exec 3<&0; (sleep 10; touch "$0/ended") <&3 >/dev/null 2>&1 &"#;
    let command = Command::new("sh").arg("-c").arg(script).arg(directory.path()).stdin(vec![0; 1 << 20]);
    assert_eq!(Process::run(&command).with_io(Real::new()).run().unwrap().code, Some(0));
    assert!(!directory.path().join("ended").exists());
}
