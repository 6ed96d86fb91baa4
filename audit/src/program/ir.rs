//! Reads textual LLVM IR, a line at a time.

use super::debug_info::{DebugInfo, attached};
use super::graph::{Definition, Edge, Graph, Id, Use};
use super::source::Sources;
use std::collections::HashMap;
use std::fs::File;
use std::io::{self, BufRead, BufReader};
use std::path::Path;

/// The instructions with which inline assembly enters the kernel, or reads the clock or the hardware's randomness.
const SYSTEM_INSTRUCTIONS: [&str; 9] =
    ["syscall", "sysenter", "int $$0x80", "svc", "ecall", "rdtsc", "rdrand", "rdseed", "mrs"];

/// The symbols that `line` mentions, each with the text that follows it. An `@` in a string or a comment is none.
fn symbols(mut line: &str) -> impl Iterator<Item = (&str, &str)> {
    std::iter::from_fn(move || {
        loop {
            let at = line.bytes().position(|byte| matches!(byte, b'@' | b'"' | b';'))?;
            let (mark, rest) = (line.as_bytes()[at], &line[at + 1..]);
            let name;
            (name, line) = match (mark, rest.strip_prefix('"')) {
                (b';', _) => return None,
                (b'"', _) => rest.split_once('"')?,
                (_, Some(quoted)) => quoted.split_once('"')?,
                (_, None) => {
                    let end = rest.bytes().position(|byte| !byte.is_ascii_alphanumeric() && !b"_.$-".contains(&byte));
                    rest.split_at(end.unwrap_or(rest.len()))
                }
            };
            if mark == b'@' {
                return Some((name, line));
            }
        }
    })
}

/// Whether `instruction` is a call whose callee is a register.
fn calls_pointer(instruction: &str) -> bool {
    let is_call = instruction.split(' ').take(4).any(|word| word == "call" || word == "invoke");
    let follows_name = |rest: &str| match rest.strip_prefix('"') {
        Some(quoted) => quoted.split_once('"').is_some_and(|(_, rest)| rest.starts_with('(')),
        None => rest
            .trim_start_matches(|letter: char| letter.is_ascii_alphanumeric() || "_.$-".contains(letter))
            .starts_with('('),
    };
    is_call && instruction.split(" %").skip(1).any(follows_name)
}

/// The state of reading one crate.
struct Reader<'g> {
    graph: &'g mut Graph,
    /// Its private constants, whose names other crates use too. They come before any function.
    private: HashMap<String, Id>,
    /// Each mention so far: by whom, of what, and the number of its location.
    mentions: Vec<(Id, Id, Option<usize>)>,
    /// Where the mentions of the current instruction start.
    instruction: usize,
    function: Option<Id>,
    subprograms: Vec<(Id, usize)>,
    debug_info: DebugInfo,
}

impl Reader<'_> {
    fn node(&mut self, name: &str) -> Id {
        let is_hash = |text: &str| text.len() == 32 && text.bytes().all(|byte| byte.is_ascii_hexdigit());
        let is_private = ["anon.", "vtable.", "str."].iter().any(|prefix| name.starts_with(prefix))
            || name.strip_prefix("alloc_").is_some_and(is_hash)
            || name.starts_with(|first: char| first.is_ascii_digit());
        if !is_private {
            return self.graph.named(name);
        }
        self.private
            .get(name)
            .copied()
            .unwrap_or_else(|| *self.private.entry(name.into()).or_insert(self.graph.anonymous()))
    }

    fn global(&mut self, line: &str) {
        let mut symbols = symbols(line);
        let Some((name, rest)) = symbols.next() else { return };
        let keyword =
            rest.split(' ').find(|word| ["external", "extern_weak", "global", "constant", "alias"].contains(word));
        let definition = match keyword {
            Some("global") => Definition::Variable,
            Some("constant" | "alias") => Definition::Constant,
            _ => return,
        };
        let id = self.node(name);
        self.graph.nodes[id].definition = definition;
        for (name, _) in symbols {
            let to = self.node(name);
            self.mentions.push((id, to, None));
        }
    }

    fn define(&mut self, line: &str) {
        let Some((name, _)) = symbols(line).next() else { return };
        let id = self.graph.named(name);
        self.graph.nodes[id].definition = Definition::Function;
        self.subprograms.extend(attached(line).map(|subprogram| (id, subprogram)));
        self.function = Some(id);
    }

    fn instruction(&mut self, function: Id, text: &str) {
        // An `invoke` has its location on its second line.
        if !text.starts_with("to label") {
            self.instruction = self.mentions.len();
        }
        let mut callee = None;
        for (name, rest) in symbols(text) {
            let to = self.node(name);
            let (method, node) =
                (callee.take().map(|callee| (callee, rest.starts_with(')'))), &mut self.graph.nodes[to]);
            if node.definition != Definition::Function && !node.symbol.is_empty() && !rest.starts_with('(') {
                let used = Use { by: function, method, is_load: text.contains(" = load ") };
                if node.uses.last() != Some(&used) {
                    node.uses.push(used);
                }
            }
            callee = rest.starts_with('(').then_some(to);
            self.mentions.push((function, to, None));
        }
        if self.instruction < self.mentions.len() {
            let location = attached(text);
            self.mentions[self.instruction..].iter_mut().for_each(|mention| mention.2 = location);
        }
        let node = &mut self.graph.nodes[function];
        if let Some((_, assembly)) = text.split_once(" asm ") {
            let template = assembly.split('"').nth(1).unwrap_or_default();
            node.makes_system_call |= SYSTEM_INSTRUCTIONS.iter().any(|name| template.contains(name));
            // A barrier for the optimiser, such as `black_box`, has no instructions.
            let is_comment = template
                .strip_prefix("/*")
                .and_then(|rest| rest.split_once("*/"))
                .is_some_and(|(_, rest)| rest.is_empty());
            node.reaches_hardware |= !(template.is_empty() || is_comment);
        } else {
            node.reaches_hardware |= text.split(' ').take(5).any(|word| word == "volatile");
            node.calls_pointer = node.calls_pointer || calls_pointer(text);
        }
    }

    fn line(&mut self, line: &str) {
        match (self.function, line.as_bytes().first()) {
            (Some(_), Some(b'}')) => self.function = None,
            (Some(function), Some(b' ')) => self.instruction(function, line.trim_start()),
            (None, Some(b'@')) => self.global(line),
            (None, Some(b'!')) => self.debug_info.add(line),
            (None, _) if line.starts_with("define ") => self.define(line),
            _ => {}
        }
    }
}

/// Adds one crate to `graph`. With `sources`, its mentions get their places.
///
/// Gives `false` if it has functions, and none has a place.
pub fn read(path: &Path, graph: &mut Graph, sources: Option<&Sources>) -> io::Result<bool> {
    let (private, mentions, subprograms, debug_info) = Default::default();
    let mut reader = Reader { graph, private, mentions, instruction: 0, function: None, subprograms, debug_info };
    let (mut file, mut line) = (BufReader::with_capacity(1 << 16, File::open(path)?), Vec::new());
    while file.read_until(b'\n', &mut line)? > 0 {
        reader.line(String::from_utf8_lossy(&line).trim_end());
        line.clear();
    }

    let Reader { graph, mut mentions, subprograms, mut debug_info, .. } = reader;
    if let Some(sources) = sources {
        debug_info.keep_files(|path| sources.number(path));
    }
    let has_places = subprograms.is_empty() || debug_info.has_files();
    for (id, subprogram) in subprograms {
        graph.nodes[id].place = debug_info.place(subprogram);
    }
    mentions.dedup();
    for from_one in mentions.chunk_by(|left, right| left.0 == right.0) {
        let edges = &mut graph.nodes[from_one[0].0].edges;
        edges.extend(from_one.iter().map(|&(_, to, at)| Edge { to, place: at.and_then(|at| debug_info.place(at)) }));
        edges.sort_unstable();
        edges.dedup();
    }
    Ok(has_places)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn strings_and_comments_hold_no_symbols() {
        let line = r#"@a.0 = constant <{ [3 x i8], ptr }> <{ c"@no;", ptr @"b c" }>, %"T@x" @d$e ; @no"#;
        assert_eq!(symbols(line).map(|(name, _)| name).collect::<Vec<_>>(), ["a.0", "b c", "d$e"]);
    }

    #[test]
    fn a_call_through_a_register_is_told_from_a_direct_one() {
        assert!(calls_pointer("%_0 = invoke { i64, ptr } %f.1(ptr @x)"));
        assert!(calls_pointer(r#"call void %"r\C3\A9"()"#));
        assert!(!calls_pointer(r#"call void @f(ptr sret(%"a (b)") %_0)"#));
        assert!(!calls_pointer("call void @f(ptr sret([8 x i8]) %_0, ptr %x)"));
    }
}
