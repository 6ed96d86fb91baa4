//! Counts lines, words and bytes, as coreutils `wc` does: `cargo run --example wc -- [FILE]..`
//!
//! With no file, or with `-`, it reads standard input. The signature of `wc` says that it writes no file.

mod counts;
mod program;
#[cfg(test)]
mod tests;

use graded::os::{Real, WithIo};
use graded::prelude::*;
use std::io::ErrorKind;
use std::process::ExitCode;

fn main() -> ExitCode {
    match program::wc().with_io(Real::new()).run() {
        Ok(true) => return ExitCode::SUCCESS,
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            _ = graded::os::Console::eprintln(&format!("wc: write error: {error}")).with_io(Real::new()).run();
        }
        _ => {}
    }
    ExitCode::FAILURE
}
