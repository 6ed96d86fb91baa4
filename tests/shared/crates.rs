//! A user's crate, for the tests that run cargo. They share one target directory, so each dependency is built once.

use std::path::{Path, PathBuf};
use std::process::Command;

/// Where they are all built.
pub fn target() -> PathBuf {
    Path::new(env!("CARGO_TARGET_TMPDIR")).join("crates/target")
}

/// Writes the crate `name`, and gives the command `cargo ACTION` for it.
///
/// `manifest` continues the table `[dependencies.graded]`. Each file is a path and its text.
pub fn cargo(action: &str, name: &str, manifest: &str, files: &[(&str, &str)]) -> Command {
    let (directory, library) = (target().with_file_name(name), env!("CARGO_MANIFEST_DIR"));
    let manifest = format!(
        "[workspace]\n[package]\nname = '{name}'\nedition = '2024'\n[dependencies.graded]\npath = {library:?}\n{manifest}"
    );
    for (path, text) in files.iter().chain([&("Cargo.toml", manifest.as_str())]) {
        let path = directory.join(path);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, text).unwrap();
    }
    let mut cargo = Command::new(env!("CARGO"));
    cargo.args([action, "--quiet", "--offline", "--color=never"]).current_dir(directory);
    cargo.env("CARGO_TARGET_DIR", target()).env("CARGO_INCREMENTAL", "0").env("CARGO_PROFILE_DEV_DEBUG", "0");
    cargo
}
