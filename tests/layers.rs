//! Imports point one way: `docs/architecture.md` has the order of the layers.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

const LAYERS: &str =
    "set monad index computation effects poly combinators record category instances control parallel os task";

type Module = Vec<String>;

/// The source of each module below `directory`.
fn modules(directory: &Path, parent: &Module, found: &mut BTreeMap<Module, String>) {
    for path in fs::read_dir(directory).unwrap().map(|entry| entry.unwrap().path()) {
        let name = path.file_stem().unwrap().to_string_lossy().into_owned();
        let module = if name == "mod" { parent.clone() } else { [parent.as_slice(), &[name]].concat() };
        if path.is_dir() {
            modules(&path, &module, found);
        } else {
            found.insert(module, fs::read_to_string(path).unwrap());
        }
    }
}

/// The modules that each module imports from.
fn imports(root: &str) -> BTreeMap<Module, BTreeSet<Module>> {
    let mut sources = BTreeMap::new();
    modules(Path::new(root), &Module::new(), &mut sources);
    let targets = |module: &Module, line: &str| {
        let (prefix, names) =
            line.trim_end_matches([';', '}']).split_once("::{").unwrap_or((line.trim_end_matches(';'), ""));
        let resolve = |name: &str| {
            let mut path = module.clone();
            for segment in prefix.split("::").chain([name]) {
                match segment {
                    "crate" => path.clear(),
                    "super" => _ = path.pop(),
                    _ => path.push(segment.into()),
                }
            }
            (1..=path.len()).rev().map(|length| path[..length].to_vec()).find(|path| sources.contains_key(path))
        };
        names.split(", ").filter_map(resolve).filter(|target| target != module).collect::<Vec<_>>()
    };
    let of = |(module, source): (&Module, &String)| {
        let lines = source.lines().filter_map(|line| line.strip_prefix("use "));
        (module.clone(), lines.flat_map(|line| targets(module, line)).collect())
    };
    sources.iter().map(of).collect()
}

#[test]
fn a_layer_uses_only_those_before_it() {
    let rank = |module: &Module| LAYERS.split(' ').position(|layer| layer == module[0]);
    let graph = imports("src");
    assert!(graph.values().flatten().count() > 100);
    for (module, targets) in graph.iter().filter(|(module, _)| rank(module).is_some()) {
        for target in targets {
            assert!(rank(target) <= rank(module), "{module:?} imports from {target:?}");
        }
    }
}

#[test]
fn no_files_import_from_each_other_in_a_cycle() {
    for root in ["src", "macros/src"] {
        let mut left = imports(root);
        while let Some(leaf) = left.keys().find(|module| left[*module].iter().all(|target| !left.contains_key(target)))
        {
            left.remove(&leaf.clone());
        }
        let in_cycles = |module: &&Module| left.values().any(|targets| targets.contains(*module));
        assert!(left.is_empty(), "a cycle among {:?}", left.keys().filter(in_cycles).collect::<Vec<_>>());
    }
}
