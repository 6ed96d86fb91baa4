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

/// The options of `-C` that would add code, merge it, or hide where it is from.
const DROPPED: [&str; 5] = ["lto", "linker-plugin-lto", "instrument-coverage", "profile-generate", "profile-use"];

/// The user's arguments without those, and with what depends on the `opt-level` that will be replaced.
fn adjusted(arguments: &[OsString]) -> Vec<OsString> {
    let (mut kept, mut is_optimised, mut has_assertions) = (Vec::new(), false, false);
    let mut arguments = arguments.iter();
    while let Some(first) = arguments.next() {
        let second =
            ["-C", "--codegen", "--remap-path-prefix"].iter().any(|flag| first == flag).then(|| arguments.next());
        let words: Vec<&OsString> = [first].into_iter().chain(second.flatten()).collect();
        let text: String = words.iter().map(|word| word.to_string_lossy()).collect();
        let option = text.strip_prefix("-C").or(text.strip_prefix("--codegen")).unwrap_or_default().replace('_', "-");
        let (name, value) =
            option.trim_start_matches('=').split_once('=').unwrap_or((option.trim_start_matches('='), ""));
        is_optimised = if name == "opt-level" { value != "0" } else { is_optimised || text == "-O" };
        has_assertions |= name == "debug-assertions";
        if !(DROPPED.contains(&name) || text.starts_with("--remap-path") || text == "-O") {
            kept.extend(words.into_iter().cloned());
        }
    }
    kept.extend((is_optimised && !has_assertions).then(|| "-Cdebug-assertions=off".into()));
    kept
}

/// Runs rustc, if that is what Cargo started this process for.
pub fn run_if_asked() -> Result<Option<ExitCode>> {
    let Some(members) = env::var_os(MEMBERS) else { return Ok(None) };
    let arguments: Vec<OsString> = env::args_os().skip(1).collect();
    let Some((rustc, arguments)) = arguments.split_first() else { return Ok(None) };
    let mut command = Command::new(rustc);
    // Build scripts and macros are for the host, and Cargo's queries emit nothing.
    let has = |prefix: &str| arguments.iter().any(|argument| argument.to_string_lossy().starts_with(prefix));
    if has("--target") && has("--emit=dep-info") {
        let package = env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default();
        let is_member = env::split_paths(&members).any(|member| member == Path::new(&package));
        command.args(adjusted(arguments)).args(FOR_EVERY_CRATE);
        command.args(if is_member { &FOR_MEMBERS[..] } else { &FOR_DEPENDENCIES });
    } else {
        command.args(arguments);
    }
    let status = command.status().with_context(|| format!("cannot run {}", rustc.display()))?;
    Ok(Some(if status.success() { ExitCode::SUCCESS } else { ExitCode::FAILURE }))
}
