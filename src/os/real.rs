//! The handlers on the real system.

use super::clock::ClockHandler;
use super::console::ConsoleHandler;
use super::environment::EnvironmentHandler;
use super::file::{FileReadHandler, FileWriteHandler, Metadata, Reader, Writer, read_uninterrupted};
use super::process::{Command, Output, ProcessHandler};
use super::random::RandomHandler;
use crate::handler;
use std::ffi::{OsStr, OsString};
use std::fs::{self, File};
use std::hash::{BuildHasher, RandomState};
use std::io::{self, BufRead, ErrorKind, Write};
use std::path::{Path, PathBuf};
use std::process::{self, Stdio};
use std::time::{Duration, Instant, SystemTime};
use std::{env, thread, vec::Vec};

/// The real system.
#[derive(Debug)]
pub struct Real {
    start: Instant,
    /// Random numbers are a keyed hash of a counter. The standard library takes the key from the OS.
    key: RandomState,
    draws: u64,
}

impl Real {
    /// A handler whose [`Clock::elapsed`](super::Clock::elapsed) starts now.
    pub fn new() -> Self {
        Self { start: Instant::now(), key: RandomState::new(), draws: 0 }
    }
}

impl Default for Real {
    fn default() -> Self {
        Self::new()
    }
}

#[handler]
impl ConsoleHandler for Real {
    fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        let mut stdout = io::stdout().lock();
        stdout.write_all(bytes).and_then(|()| stdout.flush())
    }

    fn write_error(&mut self, bytes: &[u8]) -> io::Result<()> {
        io::stderr().write_all(bytes)
    }

    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        read_uninterrupted(&mut io::stdin(), buffer)
    }

    fn read_until_newline(&mut self, line: &mut Vec<u8>) -> io::Result<usize> {
        io::stdin().lock().read_until(b'\n', line)
    }
}

#[handler]
impl FileReadHandler for Real {
    fn open(&mut self, path: &Path) -> io::Result<Reader> {
        // Systems differ on whether opening a directory fails, or only reading it.
        if path.is_dir() { Err(ErrorKind::IsADirectory.into()) } else { File::open(path).map(Reader::new) }
    }

    fn read(&mut self, file: &mut Reader, buffer: &mut [u8]) -> io::Result<usize> {
        file.read_untracked(buffer)
    }

    fn metadata(&mut self, path: &Path) -> io::Result<Metadata> {
        fs::metadata(path).map(|found| match found.file_type() {
            kind if kind.is_file() => Metadata::File(found.len()),
            kind if kind.is_dir() => Metadata::Directory,
            _ => Metadata::Other,
        })
    }

    fn list(&mut self, directory: &Path) -> io::Result<Vec<PathBuf>> {
        let mut paths = fs::read_dir(directory)?.map(|entry| Ok(entry?.path())).collect::<io::Result<Vec<_>>>()?;
        paths.sort();
        Ok(paths)
    }
}

#[handler]
impl FileWriteHandler for Real {
    fn create(&mut self, path: &Path) -> io::Result<Writer> {
        File::create(path).map(|file| Writer::new(path, file))
    }

    fn append(&mut self, path: &Path) -> io::Result<Writer> {
        File::options().append(true).create(true).open(path).map(|file| Writer::new(path, file))
    }

    fn write(&mut self, file: &mut Writer, bytes: &[u8]) -> io::Result<()> {
        file.write_untracked(bytes)
    }

    fn remove(&mut self, path: &Path) -> io::Result<()> {
        fs::remove_file(path)
    }

    fn create_dir_all(&mut self, path: &Path) -> io::Result<()> {
        fs::create_dir_all(path)
    }
}

#[handler]
impl EnvironmentHandler for Real {
    fn args(&mut self) -> Vec<OsString> {
        env::args_os().skip(1).collect()
    }

    fn var_os(&mut self, name: &OsStr) -> Option<OsString> {
        env::var_os(name)
    }

    fn current_dir(&mut self) -> io::Result<PathBuf> {
        env::current_dir()
    }
}

#[handler]
impl ClockHandler for Real {
    fn now(&mut self) -> SystemTime {
        SystemTime::now()
    }

    fn elapsed(&mut self) -> Duration {
        self.start.elapsed()
    }

    fn sleep(&mut self, duration: Duration) {
        thread::sleep(duration);
    }
}

#[handler]
impl RandomHandler for Real {
    fn next_u64(&mut self) -> u64 {
        self.draws = self.draws.wrapping_add(1);
        self.key.hash_one(self.draws)
    }
}

#[handler]
impl ProcessHandler for Real {
    fn run(&mut self, command: &Command) -> io::Result<Output> {
        let mut child = process::Command::new(&command.program)
            .args(&command.args)
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()?;
        // A child that writes before it has read everything would block a parent that only writes.
        let (input, bytes) = (child.stdin.take(), command.stdin.clone());
        let feeder = thread::Builder::new().spawn(move || input.map_or(Ok(()), |mut input| input.write_all(&bytes)));
        let ended = child.wait_with_output()?;
        // A program need not read its input, and may have left it to a process that lives on.
        let feeder = feeder?;
        if feeder.is_finished()
            && let Ok(Err(error)) = feeder.join()
            && error.kind() != ErrorKind::BrokenPipe
        {
            return Err(error);
        }
        Ok(Output { code: ended.status.code(), stdout: ended.stdout, stderr: ended.stderr })
    }
}
