//! Mirrors a directory: `cargo run -p backup -- [--dry-run] SOURCE DESTINATION`.
//!
//! The destination gets the source's files, directories and links, and loses what the source lacks. Each file is replaced
//! in one step, unless its size, time, permissions and number of names are unchanged. After a problem nothing more is
//! removed. Owners are not kept, nor the set-id bits of files, nor the times of symbolic links. It is written for Unix.
//!
//! Read `mirror` for the walk, `places` for the checks and the lock, and `tests` for a failure at every operation.

mod dry_run;
mod mirror;
mod places;
mod problem;
#[cfg(test)]
mod tests;

use dry_run::DryRun;
use graded::os::{Console, Environment, FileRead, FileWrite, Real, WithIo};
use graded::prelude::*;
use problem::{Failed, report};
use std::path::Path;
use std::process::ExitCode;

/// Says whether everything was mirrored.
#[effectful(Console, FileRead, FileWrite)]
fn back_up(source: &Path, destination: &Path) -> bool {
    let work = places::claim(source, destination).bind(mirror::mirror);
    match work.catch(Failed).perform() {
        Ok(problems) => problems == 0,
        Err(problem) => {
            report(&problem).perform();
            false
        }
    }
}

/// Gives the exit code.
#[effectful(Console, Environment, FileRead, FileWrite)]
fn run() -> u8 {
    let (options, paths): (Vec<_>, Vec<_>) =
        Environment::args().perform().into_iter().partition(|word| word.as_encoded_bytes().starts_with(b"-"));
    let ([source, destination], true) = (paths.as_slice(), options.iter().all(|option| option == "--dry-run")) else {
        _ = Console::eprintln("usage: backup [--dry-run] SOURCE DESTINATION").perform();
        return 2;
    };
    let work = back_up(source.as_ref(), destination.as_ref());
    let is_whole = if options.is_empty() { work.perform() } else { work.handle(FileWrite, DryRun).perform() };
    u8::from(!is_whole)
}

fn main() -> ExitCode {
    run().with_io(Real::new()).run().into()
}
