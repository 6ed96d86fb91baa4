//! Code that a person has taken responsibility for.

use super::graph::Place;
use super::source::Sources;
use anyhow::{Context, Result, bail, ensure};
use cargo_metadata::Metadata;
use std::ops::RangeInclusive;

const MARK: &str = "// graded: vouch";

pub struct Vouch {
    pub subject: Subject,
    /// The path, or the file and the line.
    pub name: String,
    pub reason: String,
}

pub enum Subject {
    /// A crate, a module, a type or a function.
    Path,
    /// The calls on these lines of this file.
    Lines(u32, RangeInclusive<u32>),
}

impl Vouch {
    pub fn covers(&self, place: Place) -> bool {
        matches!(&self.subject, Subject::Lines(file, lines) if *file == place.file && lines.contains(&place.line))
    }
}

/// The entries of each `[package.metadata.graded.vouch]`, and of the workspace's.
pub fn in_manifests(metadata: &Metadata) -> Result<Vec<Vouch>> {
    let packages = metadata.packages.iter().map(|package| (&package.metadata, package.manifest_path.clone()));
    let mut vouches = Vec::new();
    for (table, manifest) in
        packages.chain([(&metadata.workspace_metadata, metadata.workspace_root.join("Cargo.toml"))])
    {
        let Some(settings) = table.get("graded") else { continue };
        let usage = || {
            format!(
                "{manifest}: `metadata.graded` takes only a table `vouch`, of lines such as `\"a::path\" = \"the reason\"`"
            )
        };
        let is_all = settings.as_object().is_some_and(|settings| settings.len() == 1);
        for (path, reason) in
            settings.get("vouch").and_then(|table| table.as_object()).filter(|_| is_all).with_context(usage)?
        {
            let Some(reason) = reason.as_str().map(str::trim).filter(|reason| !reason.is_empty()) else {
                bail!("{manifest}: the vouch for `{path}` needs a reason, as a string");
            };
            vouches.push(Vouch { subject: Subject::Path, name: path.replace('-', "_"), reason: reason.into() });
        }
    }
    Ok(vouches)
}

/// The comments that vouch for the statement below them.
pub fn in_comments(sources: &Sources) -> Result<Vec<Vouch>> {
    let mut vouches = Vec::new();
    for (number, file) in (0..).zip(&sources.files) {
        let lines: Vec<&str> = file.text.lines().map(str::trim).collect();
        for (at, reason) in lines.iter().enumerate().filter_map(|(at, line)| Some((at, line.strip_prefix(MARK)?))) {
            let (name, reason) = (format!("{}:{}", file.path, at + 1), reason.trim_start_matches([':', ' ']));
            ensure!(!reason.is_empty(), "{name}: a vouch needs a reason, as in `{MARK}: only a debugging aid`");
            let first = (at + 1 + lines[at..].iter().take_while(|line| line.starts_with("//")).count()) as u32;
            let statement = file.statements.iter().find(|lines| *lines.start() == first).cloned();
            vouches.push(Vouch {
                subject: Subject::Lines(number, statement.unwrap_or(first..=first)),
                name,
                reason: reason.into(),
            });
        }
    }
    Ok(vouches)
}
