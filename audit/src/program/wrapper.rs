//! This program as Cargo's `RUSTC_WRAPPER`. It adds flags to each call, where `RUSTFLAGS` would replace the user's.

use anyhow::{Context, Result};
use std::env;
use std::ffi::OsString;
use std::path::Path;
use std::process::{Command, ExitCode};

/// The variable that makes this program a wrapper. It lists the folders of the workspace's packages.
pub const MEMBERS: &str = "CARGO_GRADED_MEMBERS";

/// With no pass at all, not even the one for `#[inline(always)]`, each call in the source is a call in the IR.
const FOR_EVERY_CRATE: [&str; 7] = [
    "--emit=llvm-ir",
    "-Csymbol-mangling-version=v0",
    "-Ccodegen-units=1",
    "-Copt-level=0",
    "-Cno-prepopulate-passes",
    "-Cpasses=name-anon-globals",
    "-Cstrip=none",
];
const FOR_MEMBERS: [&str; 2] = ["-Clink-dead-code", "-Cdebuginfo=line-tables-only"];
const FOR_DEPENDENCIES: [&str; 1] = ["-Cdebuginfo=0"];

/// Runs rustc, if that is what Cargo started this process for.
pub fn run_if_asked() -> Result<Option<ExitCode>> {
    let Some(members) = env::var_os(MEMBERS) else { return Ok(None) };
    let arguments: Vec<OsString> = env::args_os().skip(1).collect();
    let Some((rustc, arguments)) = arguments.split_first() else { return Ok(None) };
    let mut command = Command::new(rustc);
    command.args(arguments);
    // Build scripts and macros are for the host, and Cargo's queries emit nothing.
    let has = |prefix: &str| arguments.iter().any(|argument| argument.to_string_lossy().starts_with(prefix));
    if has("--target") && has("--emit=dep-info") {
        let package = env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default();
        let is_member = env::split_paths(&members).any(|member| member == Path::new(&package));
        command.args(FOR_EVERY_CRATE).args(if is_member { &FOR_MEMBERS[..] } else { &FOR_DEPENDENCIES });
    }
    let status = command.status().with_context(|| format!("cannot run {}", rustc.display()))?;
    Ok(Some(if status.success() { ExitCode::SUCCESS } else { ExitCode::FAILURE }))
}
