//! What the process was started with.

use crate::index::categories::Os;
use crate::{effect, effectful};
use std::env::VarError;
use std::ffi::{OsStr, OsString};
use std::path::PathBuf;
use std::{io, string::String, vec::Vec};

/// Arguments, environment variables and the working directory.
///
/// ```
/// # use graded::{os::*, prelude::*};
/// let mut world = Memory::new().with_args(["-v"]).with_var("LANG", "C");
/// assert_eq!(Environment::args().with_io(&mut world).run(), ["-v"]);
/// assert_eq!(Environment::var("LANG").with_io(&mut world).run().unwrap(), "C");
/// assert_eq!(Environment::var_os("HOME".as_ref()).with_io(&mut world).run(), None);
/// assert!(Environment::current_dir().with_io(&mut world).run().unwrap().has_root());
/// ```
#[effect(category = Os)]
pub trait Environment {
    /// The arguments, without the program's name.
    fn args() -> Vec<OsString>;
    /// A variable, if it is set.
    fn var_os(name: &OsStr) -> Option<OsString>;
    /// The directory that relative paths start from.
    fn current_dir() -> io::Result<PathBuf>;
}

impl Environment {
    /// A variable, if it is set and is Unicode.
    #[effectful(Environment)]
    pub fn var(name: impl AsRef<OsStr>) -> Result<String, VarError> {
        Self::var_os(name.as_ref()).perform().ok_or(VarError::NotPresent)?.into_string().map_err(VarError::NotUnicode)
    }
}
