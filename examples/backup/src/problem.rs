//! What went wrong, and where.

use graded::os::Console;
use graded::prelude::*;
use std::io;
use std::path::Path;

label!(pub Failed: String);

pub trait Context<A> {
    /// Names what could not be done to `path`.
    fn to(self, action: &str, path: &Path) -> Result<A, String>;
}

impl<A> Context<A> for io::Result<A> {
    fn to(self, action: &str, path: &Path) -> Result<A, String> {
        self.map_err(|error| format!("cannot {action} {path:?}: {error}"))
    }
}

/// `None` if there is no such thing.
pub fn if_found<A>(result: io::Result<A>) -> io::Result<Option<A>> {
    match result {
        Err(error) if [io::ErrorKind::NotFound, io::ErrorKind::NotADirectory].contains(&error.kind()) => Ok(None),
        result => result.map(Some),
    }
}

/// The exit code tells of the problem even if this cannot.
#[effectful(Console)]
pub fn report(problem: &str) {
    _ = Console::eprintln(&format!("backup: {problem}")).perform();
}
