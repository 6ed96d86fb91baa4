//! Runs Cargo, and finds the IR of each crate that it built.

use super::wrapper;
use crate::arguments::Options;
use anyhow::{Context, Result, ensure};
use cargo_metadata::{Artifact, Message, Metadata, Package};
use std::io::BufReader;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{env, fs};

/// One compiled crate.
pub struct Unit {
    pub name: String,
    pub ir: PathBuf,
    /// Whether it is in the workspace. The library itself never counts as that.
    pub is_own: bool,
    pub is_selected: bool,
}

fn tool(variable: &str, default: &str) -> Command {
    let mut command = Command::new(env::var_os(variable).unwrap_or_else(|| default.into()));
    command.stderr(Stdio::inherit());
    command
}

pub fn metadata(options: &Options) -> Result<Metadata> {
    let mut cargo = tool("CARGO", "cargo");
    let output = cargo.args(["metadata", "--no-deps", "--format-version=1"]).args(options.common_flags()).output();
    let output = output.context("cannot run Cargo")?;
    ensure!(output.status.success(), "Cargo could not read the workspace");
    serde_json::from_slice(&output.stdout).context("cannot read the output of `cargo metadata`")
}

/// The `--target` to pass, unless a `--config` names one. Naming one, even the host, keeps the code that is audited apart
/// from build scripts and macros.
fn target(options: &Options) -> Result<Option<String>> {
    let names_one = |setting: &String| setting.split('=').next().is_some_and(|key| key.trim() == "build.target");
    if options.target.is_some() || options.config.iter().any(names_one) {
        return Ok(options.target.clone());
    }
    let configuration = cargo_config2::Config::load().context("cannot read Cargo's configuration")?;
    let mut configured = configuration.build_target_for_cli(None::<&str>)?;
    ensure!(configured.len() < 2, "`build.target` names several targets: choose one with `--target`");
    Ok(Some(configured.pop().map_or_else(|| configuration.host_triple().map(String::from), Ok)?))
}

/// Whether `spec`, a name with an optional `@version`, has the package's name.
fn is_named(package: &Package, spec: &str) -> bool {
    spec.split('@').next() == Some(package.name.as_str())
}

fn is_selected(package: &Package, options: &Options, metadata: &Metadata) -> bool {
    let names = |list: &[String]| list.iter().any(|spec| is_named(package, spec));
    if options.workspace {
        !names(&options.exclude)
    } else if options.package.is_empty() {
        metadata.workspace_default_members.contains(&package.id)
    } else {
        names(&options.package)
    }
}

pub fn compile(options: &Options, metadata: &Metadata) -> Result<Vec<Unit>> {
    let known = |spec: &&String| metadata.packages.iter().any(|package| is_named(package, spec));
    if let Some(unknown) = options.package.iter().find(|spec| !known(spec)) {
        anyhow::bail!("`{unknown}` is not a package of this workspace");
    }
    // Cargo does not rebuild when a wrapper's flags change, so each version has a folder of its own.
    let base = metadata.build_directory.as_ref().unwrap_or(&metadata.target_directory).as_std_path();
    let directory = std::path::absolute(options.target_dir.as_deref().unwrap_or(base))?;
    let directory = directory.join(concat!("graded-", env!("CARGO_PKG_VERSION")));
    let members = metadata.packages.iter().filter_map(|package| package.manifest_path.parent());
    let mut cargo = tool("CARGO", "cargo");
    cargo.args(["build", "--message-format=json-render-diagnostics", "--target-dir"]).arg(&directory);
    cargo.args(target(options)?.map(|target| format!("--target={target}"))).env("CARGO_BUILD_BUILD_DIR", &directory);
    cargo.args(options.common_flags()).args(options.build_flags()).stdout(Stdio::piped());
    cargo.env("RUSTC_WRAPPER", env::current_exe()?).env(wrapper::MEMBERS, env::join_paths(members)?);
    let mut cargo = cargo.env("CARGO_INCREMENTAL", "0").spawn().context("cannot run Cargo")?;

    let mut artifacts = Vec::new();
    for message in Message::parse_stream(BufReader::new(cargo.stdout.take().context("Cargo has no output")?)) {
        if let Message::CompilerArtifact(artifact) = message? {
            artifacts.push(artifact);
        }
    }
    ensure!(cargo.wait()?.success(), "the workspace did not build, so nothing was audited");

    let is_chosen = |artifact: &&Artifact| {
        metadata
            .packages
            .iter()
            .any(|package| package.id == artifact.package_id && is_selected(package, options, metadata))
    };
    if let Some(artifact) = artifacts.iter().filter(is_chosen).find(|artifact| artifact.target.is_proc_macro()) {
        anyhow::bail!("`{}` is a proc-macro crate, which gives no code to audit: leave it out", artifact.target.name);
    }
    // What is built for a target is in `TARGET/PROFILE`, and the rest in `PROFILE`.
    let is_for_target = |file: &Path| {
        let profile =
            file.strip_prefix(&directory).ok().map(|inside| directory.join(inside.iter().take(2).collect::<PathBuf>()));
        profile.is_some_and(|profile| profile.join("deps").is_dir())
    };
    let unit = |artifact: &Artifact| {
        let name = artifact.target.name.replace('-', "_");
        let package =
            metadata.packages.iter().find(|package| package.id == artifact.package_id).filter(|_| name != "graded");
        let ir = artifact.filenames.iter().find_map(|file| ir_of(file.as_std_path(), &name));
        let ir = ir.with_context(|| {
            format!("rustc left no LLVM IR for `{name}`; remove {} and try again", directory.display())
        })?;
        let is_selected = package.is_some_and(|package| is_selected(package, options, metadata));
        Ok(Unit { name, ir, is_own: package.is_some(), is_selected })
    };
    let built = artifacts.iter().filter(|artifact| artifact.filenames.iter().any(|file| is_for_target(file.as_ref())));
    let units: Vec<Unit> = built.map(unit).collect::<Result<_>>()?;
    ensure!(units.iter().any(|unit| unit.is_selected), "these options select no code, so nothing was audited");
    Ok(units)
}

/// The IR that was written along with `output`. Files of earlier builds lie beside it, so the name alone does not tell.
fn ir_of(output: &Path, name: &str) -> Option<PathBuf> {
    let beside = |file: &Path| {
        let stem = file.file_stem()?.to_str()?;
        let stems = [Some(stem), stem.strip_prefix("lib")].into_iter().flatten();
        stems
            .filter(|stem| stem.starts_with(name))
            .map(|stem| file.with_file_name(format!("{stem}.ll")))
            .find(|ir| ir.exists())
    };
    // Cargo copies a final output to a name without the hash.
    let original = || {
        let (folder, size) = (output.parent()?, output.metadata().ok()?.len());
        let files = [folder.join("deps"), folder.into()].into_iter().flat_map(fs::read_dir).flatten().flatten();
        let mut same_size = files.filter(|file| file.metadata().is_ok_and(|found| found.len() == size));
        let contents = fs::read(output).ok();
        same_size.find_map(|file| beside(&file.path()).filter(|_| fs::read(file.path()).ok() == contents))
    };
    beside(output).or_else(original)
}
