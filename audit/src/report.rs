//! Findings, printed as rustc's are, or as JSON.

use crate::arguments::Format;
use crate::program::Program;
use crate::program::graph::{Edge, Place};
use crate::program::symbol;
use annotate_snippets::{AnnotationKind, Group, Renderer, Snippet};
use anyhow::Result;
use serde_json::{Value, json};
use std::collections::BTreeSet;
use std::io::Write;
use std::ops::Range;

/// A longer chain is shown by its two ends.
const MAX_LINKS: usize = 8;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Level {
    Error,
    Warning,
    Note,
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub struct Finding {
    /// In order, with one for each line.
    pub places: Vec<Place>,
    pub function: String,
    pub level: Level,
    pub kind: &'static str,
    pub message: String,
    pub chain: Vec<String>,
    pub fix: &'static str,
    /// The effectful functions that have it only through this one.
    pub callers: BTreeSet<String>,
}

/// The names along a chain of calls. Closures, constants and the library's plumbing are left out.
pub fn names(program: &Program, chain: &[Edge]) -> Vec<String> {
    let paths = chain.iter().map(|edge| symbol::path(&program.graph.nodes[edge.to].symbol));
    let mut names: Vec<String> = paths.map(|path| symbol::enclosing(&path).replace("::__default_", "::")).collect();
    let last = names.pop();
    names.retain(|name| {
        let is_plumbing = name.contains("graded::")
            && !name.contains("graded::os::real")
            && !name.ends_with("_untracked")
            && !name.ends_with("::with_io");
        !(name.is_empty() || is_plumbing || name.contains("::_::") || name.contains("core::ops::function"))
    });
    names.extend(last.filter(|name| !name.is_empty()));
    names.dedup();
    names
}

pub fn print(format: Format, human: &str, object: &Value) -> Result<()> {
    Ok(match format {
        Format::Human => writeln!(anstream::stdout(), "{human}"),
        Format::Json => writeln!(std::io::stdout(), "{object}"),
    }?)
}

/// The bytes from a place to the end of its line.
fn span(text: &str, place: Place) -> Range<usize> {
    let start: usize = text.split_inclusive('\n').take(place.line as usize - 1).map(str::len).sum();
    let line = text[start..].lines().next().unwrap_or_default().trim_end();
    let (indent, column) =
        (line.len() - line.trim_start().len(), line.char_indices().nth((place.column as usize).saturating_sub(1)));
    start + column.map_or(indent, |(at, _)| at.max(indent))..start + line.len()
}

impl Finding {
    pub fn print(&self, program: &Program, format: Format) -> Result<()> {
        use annotate_snippets::Level as Style;
        let (style, level) = match self.level {
            Level::Error => (Style::ERROR, "error"),
            Level::Warning => (Style::WARNING, "warning"),
            Level::Note => (Style::NOTE, "note"),
        };
        let file = self.places.first().map(|place| (&program.sources.files[place.file as usize], place.file));
        let places = || self.places.iter().filter(|place| file.is_some_and(|(_, number)| number == place.file));
        let snippet = file.map(|(file, _)| {
            let marks = places().map(|place| AnnotationKind::Primary.span(span(&file.text, *place)));
            Snippet::source(&file.text).path(&file.path).annotations(marks)
        });
        let mut links = self.chain.clone();
        if links.len() > MAX_LINKS {
            links.splice(MAX_LINKS / 2..links.len() - MAX_LINKS / 2, ["..".into()]);
        }
        let chain = (links.len() > 1).then(|| Style::NOTE.message(links.join("\n-> ")));
        let group = Group::with_title(style.primary_title(&self.message)).elements(snippet).elements(chain);
        let callers = match self.callers.len() {
            0 => None,
            1 => Some("1 other function has this through it".into()),
            count => Some(format!("{count} other functions have this through it")),
        };
        let group = group.elements(callers.map(|text: String| Style::NOTE.message(text)));
        let human = Renderer::styled().render(&[group.element(Style::HELP.message(self.fix))]);
        let object = json!({
            "level": level, "function": self.function, "kind": self.kind, "message": self.message, "chain": self.chain,
            "fix": self.fix, "file": file.map(|(file, _)| &file.path), "line": places().next().map(|place| place.line),
            "lines": Vec::from_iter(places().map(|place| place.line)), "callers": self.callers,
        });
        print(format, &format!("{human}\n"), &object)
    }
}
