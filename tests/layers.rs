//! The shape of the source: paths point one way, in the order of `docs/architecture.md`, and a name means one thing.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;
use syn::visit::{self, Visit};

const LAYERS: &str =
    "set monad index computation effects poly combinators record category instances control parallel os task";

type Module = Vec<String>;

/// What one file names, and the types and traits that it offers.
#[derive(Default)]
struct Names {
    /// The inline modules that the walk is in.
    inside: Vec<String>,
    paths: Vec<Vec<String>>,
    offered: Vec<String>,
}

impl Names {
    fn of(source: &str) -> Self {
        let mut names = Self::default();
        names.visit_file(&syn::parse_file(source).unwrap());
        names
    }

    fn note(&mut self, path: Vec<String>) {
        self.paths.push([self.inside.clone(), path].concat());
    }

    fn note_tree(&mut self, prefix: &[String], tree: &syn::UseTree) {
        let with = |name: &syn::Ident| [prefix, &[name.to_string()]].concat();
        match tree {
            syn::UseTree::Path(path) => self.note_tree(&with(&path.ident), &path.tree),
            syn::UseTree::Group(group) => group.items.iter().for_each(|item| self.note_tree(prefix, item)),
            syn::UseTree::Name(syn::UseName { ident }) | syn::UseTree::Rename(syn::UseRename { ident, .. }) => {
                self.note(with(ident));
            }
            syn::UseTree::Glob(_) => self.note(prefix.to_vec()),
        }
    }
}

impl Visit<'_> for Names {
    fn visit_item(&mut self, item: &syn::Item) {
        if let syn::Item::Struct(syn::ItemStruct { vis, ident, .. })
        | syn::Item::Enum(syn::ItemEnum { vis, ident, .. })
        | syn::Item::Trait(syn::ItemTrait { vis, ident, .. })
        | syn::Item::Type(syn::ItemType { vis, ident, .. }) = item
            && !matches!(vis, syn::Visibility::Inherited)
            && self.inside.is_empty()
        {
            self.offered.push(ident.to_string());
        }
        visit::visit_item(self, item);
    }

    fn visit_item_mod(&mut self, module: &syn::ItemMod) {
        self.inside.push(module.ident.to_string());
        visit::visit_item_mod(self, module);
        self.inside.pop();
    }

    fn visit_item_use(&mut self, item: &syn::ItemUse) {
        self.note_tree(&[], &item.tree);
    }

    fn visit_visibility(&mut self, _: &syn::Visibility) {}

    fn visit_path(&mut self, path: &syn::Path) {
        if path.segments.len() > 1 {
            self.note(path.segments.iter().map(|segment| segment.ident.to_string()).collect());
        }
        visit::visit_path(self, path);
    }

    /// A macro's tokens are not parsed, so this takes whatever follows `crate ::`.
    fn visit_macro(&mut self, call: &syn::Macro) {
        let outside_strings: String = call.tokens.to_string().split('"').step_by(2).collect();
        for rest in outside_strings.replace(" :: ", "::").split("crate::").skip(1) {
            let path = rest.split(|letter: char| !(letter.is_alphanumeric() || "_:".contains(letter))).next().unwrap();
            self.note(["crate"].into_iter().chain(path.split("::")).map(String::from).collect());
        }
    }
}

/// Each module below `directory`.
fn modules(directory: &Path, parent: &[String]) -> BTreeMap<Module, Names> {
    let mut found = BTreeMap::new();
    for path in fs::read_dir(directory).unwrap().map(|entry| entry.unwrap().path()) {
        let name = path.file_stem().unwrap().to_string_lossy().into_owned();
        let module = if name == "mod" { parent.to_vec() } else { [parent, &[name]].concat() };
        if path.is_dir() {
            found.extend(modules(&path, &module));
        } else {
            found.insert(module, Names::of(&fs::read_to_string(path).unwrap()));
        }
    }
    found
}

/// The other modules that each module names.
fn uses(modules: &BTreeMap<Module, Names>) -> BTreeMap<Module, BTreeSet<Module>> {
    let resolve = |module: &Module, written: &[String]| {
        let mut path = module.clone();
        for segment in written {
            match segment.as_str() {
                "crate" => path.clear(),
                "super" => _ = path.pop(),
                "self" => {}
                _ => path.push(segment.clone()),
            }
        }
        (1..=path.len()).rev().map(|length| path[..length].to_vec()).find(|path| modules.contains_key(path))
    };
    let of = |(module, names): (&Module, &Names)| {
        let targets = names.paths.iter().filter_map(|path| resolve(module, path));
        (module.clone(), targets.filter(|target| target != module).collect())
    };
    modules.iter().map(of).collect()
}

#[test]
fn every_way_to_name_a_module_is_seen() {
    for source in [
        "pub use crate::{high::Thing, other};",
        "fn f() { use super::high::*; }",
        "fn f() -> Vec<crate::high::Thing> {}",
        "mod inner { impl super::super::high::Trait for u8 {} }",
        "macro_rules! m { () => { $crate::high::f() } }",
    ] {
        let [low, high] = ["low", "high"].map(|name| vec![name.to_string()]);
        let graph = uses(&[(low.clone(), Names::of(source)), (high.clone(), Names::default())].into());
        assert!(graph[&low].contains(&high), "{source}");
    }
}

#[test]
fn a_layer_uses_only_those_before_it() {
    let rank = |module: &Module| LAYERS.split(' ').position(|layer| layer == module[0]);
    let graph = uses(&modules(Path::new("src"), &[]));
    assert!(graph.values().flatten().count() > 100);
    let layered = graph.iter().filter(|(module, _)| rank(module).is_some());
    let pairs = layered.flat_map(|(module, targets)| targets.iter().map(move |target| (module, target)));
    let upward: Vec<_> = pairs.filter(|(module, target)| rank(target) > rank(module)).collect();
    assert!(upward.is_empty(), "{upward:?}");
}

/// A module may offer what is below it, and that may use the module in turn.
#[test]
fn no_files_use_each_other_in_a_cycle() {
    for root in ["src", "macros/src"] {
        let mut left = uses(&modules(Path::new(root), &[]));
        left.iter_mut().for_each(|(module, targets)| targets.retain(|target| !target.starts_with(module)));
        while let Some(leaf) = left.keys().find(|module| left[*module].iter().all(|target| !left.contains_key(target)))
        {
            left.remove(&leaf.clone());
        }
        let in_cycles = |module: &&Module| left.values().any(|targets| targets.contains(*module));
        assert!(left.is_empty(), "a cycle among {:?}", left.keys().filter(in_cycles).collect::<Vec<_>>());
    }
}

#[test]
fn no_two_files_offer_types_of_one_name() {
    let mut homes: BTreeMap<String, BTreeSet<Module>> = BTreeMap::new();
    for (module, names) in modules(Path::new("src"), &[]) {
        for name in names.offered {
            homes.entry(name).or_default().insert(module.clone());
        }
    }
    assert!(homes.len() > 100);
    homes.retain(|_, modules| modules.len() > 1);
    assert!(homes.is_empty(), "{homes:?}");
}
