//! What it is to use a static that can change, and which functions store.

use super::facts::{Facts, Owner};
use super::kind::{Kind, Kinds};
use super::known;
use crate::program::Program;
use crate::program::graph::{Definition, Id, Node};
use crate::program::symbol;
use std::collections::HashSet;

/// Adds what can be said only once each symbol's owner is known.
pub fn add(program: &Program, facts: &mut [Facts]) {
    let nodes = &program.graph.nodes;
    let calls =
        |id: Id, is_wanted: &dyn Fn(&Facts) -> bool| nodes[id].edges.iter().any(|edge| is_wanted(&facts[edge.to]));
    let detects_features =
        |id: &Id| facts[*id].owner == Owner::Dependency && calls(*id, &|callee| known::detects_features(&callee.home));
    let detectors: HashSet<String> =
        (0..nodes.len()).filter(detects_features).map(|id| module(&facts[id].home)).collect();
    let mut added = Vec::new();
    for (id, node) in nodes.iter().enumerate() {
        let (owner, krate) = (facts[id].owner, facts[id].home.split("::").next().unwrap_or_default());
        if node.definition == Definition::Variable && !known::STANDARD_CRATES.contains(&krate) {
            // It is where a dependency keeps the answer.
            if !(owner == Owner::Dependency && detectors.contains(&module(&facts[id].home))) {
                added.push((id, variable(program, facts, id)));
            }
            let is_unguarded = !symbol::is_rust(&node.symbol) || program.sources.is_static_mut(name(&facts[id].home));
            // That may be filling a cell.
            let is_filled = |method: Option<(Id, bool)>| {
                method.is_some_and(|(method, _)| {
                    known::is_once(&facts[method].home) && nodes[method].symbol.contains("_init")
                })
            };
            let is_cache = cache(program, facts, node).is_some();
            let stores = node
                .uses
                .iter()
                .filter(|used| (is_unguarded && !used.is_load) || (!is_cache && is_filled(used.method)));
            added.extend(stores.map(|used| (used.by, Kinds::default().with(Kind::Store))));
        }
        let stores = |callee: &Facts| callee.does.has(Kind::Store);
        if owner == Owner::Dependency && calls(id, &stores) {
            added.push((id, Kinds::default().with(Kind::ForeignStore)));
        }
    }
    added.into_iter().for_each(|(id, kinds)| facts[id].does = facts[id].does.and(kinds));
}

fn module(home: &str) -> String {
    home.rsplit_once("::").map_or(home, |(module, _)| module).into()
}

fn name(path: &str) -> &str {
    path.rsplit("::").next().unwrap_or(path)
}

/// If the static can only ever get one value: the method that gives that, whose name has the value's type.
///
/// That is so if it is lazy, or if its only use is one initialiser that captures nothing.
fn cache(program: &Program, facts: &[Facts], node: &Node) -> Option<Id> {
    let is_lazy = |method: &Id| {
        known::is_lazy(&facts[*method].home)
            || (facts[*method].is_in("once_cell") && program.graph.nodes[*method].symbol.contains("4Lazy"))
    };
    let lazy = node.uses.iter().filter_map(|used| Some(used.method?.0)).find(is_lazy);
    lazy.or_else(|| {
        let (method, is_alone) = node.uses.first()?.method?;
        let path = symbol::path(&program.graph.nodes[method].symbol);
        let initialises = known::is_once(&facts[method].home) && ["get_or_init", "call_once"].contains(&name(&path));
        (initialises && is_alone && node.uses.iter().all(|used| used.method == Some((method, true)))).then_some(method)
    })
}

fn variable(program: &Program, facts: &[Facts], id: Id) -> Kinds {
    let (node, none) = (&program.graph.nodes[id], Kinds::default());
    // The macros of other crates, such as tracing's, put statics with names like `__CALLSITE` in the user's.
    let path = symbol::path(&node.symbol);
    let is_planted = name(&path).starts_with("__") && !name(&path).starts_with("__RUST_STD");
    let is_own = (facts[id].owner == Owner::Workspace && !is_planted) || !symbol::is_rust(&node.symbol);
    if !program.sources.defines(name(&path))
        && node.uses.iter().filter_map(|used| used.method).any(|(method, _)| facts[method].does.has(Kind::Logging))
    {
        return none;
    }
    let ty = cache(program, facts, node).map(|method| symbol::full(&program.graph.nodes[method].symbol));
    if let Some(ty) = ty.filter(|ty| !program.sources.leads_to(symbol::last_names(ty), known::is_mutable)) {
        let is_plain =
            |path: &str| path.split_once("::").is_none_or(|(krate, _)| known::STANDARD_CRATES.contains(&krate));
        // A type of the workspace may hold a dependency's.
        return if is_own && !symbol::paths(&ty).all(is_plain) { none.with(Kind::CacheOfForeignType) } else { none };
    }
    if !is_own {
        return none.with(Kind::DependencyStatic);
    }
    let names =
        symbol::paths(&path).flat_map(|path| path.split("::")).filter(|name| !name.contains(char::is_lowercase));
    let has_pointer = program.sources.leads_to(names.chain([name(&path)]), known::is_pointer);
    Kinds::matching(|kind| kind == Kind::OwnStatic || (kind == Kind::StaticWithPointer && has_pointer))
}
