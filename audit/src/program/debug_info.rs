//! The line tables in one crate's IR.

use super::graph::Place;
use std::collections::HashMap;
use std::path::{Path, PathBuf};

/// A location or a scope.
#[derive(Clone, Copy, Default)]
struct Entry {
    line: u32,
    column: u32,
    file: Option<usize>,
    scope: Option<usize>,
    inlined_at: Option<usize>,
}

#[derive(Default)]
pub struct DebugInfo {
    entries: HashMap<usize, Entry>,
    paths: Vec<(usize, PathBuf)>,
    /// The workspace's number for each file that is its own.
    files: HashMap<usize, u32>,
}

fn number<T: std::str::FromStr>(text: &str, after: &str) -> Option<T> {
    text.rsplit_once(after)?.1.split(|letter: char| !letter.is_ascii_digit()).next()?.parse().ok()
}

/// The number of the debug information that is attached to a line.
pub fn attached(line: &str) -> Option<usize> {
    number(line, "!dbg !")
}

/// A string field. LLVM writes a backslash as two, and other special bytes as a backslash and two hex digits.
fn string(text: &str, after: &str) -> Option<String> {
    let (mut rest, mut bytes) = (text.split_once(after)?.1.split('"').next()?, Vec::new());
    while let Some((before, escape)) = rest.split_once('\\') {
        bytes.extend(before.bytes());
        let (byte, length) =
            if escape.starts_with('\\') { (b'\\', 1) } else { (u8::from_str_radix(escape.get(..2)?, 16).ok()?, 2) };
        bytes.push(byte);
        rest = &escape[length..];
    }
    bytes.extend(rest.bytes());
    String::from_utf8(bytes).ok()
}

impl DebugInfo {
    /// Takes a line of metadata.
    pub fn add(&mut self, line: &str) {
        let Some((id, body)) = line[1..].split_once(" = ").and_then(|(id, body)| Some((id.parse().ok()?, body))) else {
            return;
        };
        let body = body.trim_start_matches("distinct ");
        if body.starts_with("!DIFile(") {
            let path = string(body, "directory: \"").zip(string(body, "filename: \""));
            self.paths.extend(path.map(|(directory, name)| (id, Path::new(&directory).join(name))));
        } else if ["!DILocation(", "!DISubprogram(", "!DILexicalBlock"].iter().any(|kind| body.starts_with(kind)) {
            let entry = Entry {
                line: number(body, "line: ").unwrap_or(0),
                column: number(body, "column: ").unwrap_or(1),
                file: number(body, "file: !"),
                scope: number(body, "scope: !"),
                inlined_at: number(body, "inlinedAt: !"),
            };
            self.entries.insert(id, entry);
        }
    }

    /// From now on, only the files that `number` knows have places.
    pub fn keep_files(&mut self, number: impl Fn(&Path) -> Option<u32>) {
        self.files = self.paths.iter().filter_map(|(id, path)| Some((*id, number(path)?))).collect();
    }

    /// Whether any of its files is the workspace's.
    pub fn has_files(&self) -> bool {
        !self.files.is_empty()
    }

    /// The place of a location or a function. Code that was inlined counts as being at its call.
    pub fn place(&self, id: usize) -> Option<Place> {
        let entry =
            std::iter::successors(self.entries.get(&id), |entry| self.entries.get(&entry.inlined_at?)).last()?;
        let file = entry.file.or_else(|| self.entries.get(&entry.scope?)?.file)?;
        (entry.line > 0).then_some(Place { file: *self.files.get(&file)?, line: entry.line, column: entry.column })
    }
}

#[test]
fn a_path_may_hold_any_character() {
    assert_eq!(string(r#"(filename: "a\\b\C3\A9\22.rs", x"#, "filename: \"").as_deref(), Some("a\\bé\".rs"));
}
