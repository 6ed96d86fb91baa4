//! What it is to use a static that can change, and which functions store.

use super::facts::{Facts, Owner};
use super::kind::{Kind, Kinds};
use super::known::{self, Access};
use crate::program::Program;
use crate::program::graph::{Definition, Id, Node, Use};
use crate::program::symbol;

/// Adds what can be said only once each symbol's owner is known.
pub fn add(program: &Program, facts: &mut [Facts]) {
    let nodes = &program.graph.nodes;
    let access = |(node, facts): (&Node, &Facts)| known::access(&facts.home, || symbol::path(&node.symbol));
    let accesses: Vec<Option<Access>> = nodes.iter().zip(&*facts).map(access).collect();
    let mut added = Vec::new();
    for (id, node) in nodes.iter().enumerate() {
        if known::STANDARD_CRATES.contains(&facts[id].home.split("::").next().unwrap_or_default()) {
            continue;
        }
        // What the standard library does inside, as with the count of an `Arc`, is no part of a value.
        let used = |wanted: &[Access]| {
            node.edges.iter().any(|edge| accesses[edge.to].is_some_and(|access| wanted.contains(&access)))
        };
        added.extend(used(&[Access::Fills, Access::Stores]).then_some((id, Kinds::default().with(Kind::Store))));
        added.extend(used(&[Access::Loads, Access::Stores]).then_some((id, Kinds::default().with(Kind::Interior))));
        if node.definition != Definition::Variable {
            continue;
        }
        let only_loads = |used: &Use| used.method.is_some_and(|(method, _)| accesses[method] == Some(Access::Loads));
        let detects = |used: &Use| detects_features(program, facts, used.by, 3);
        let keeps_features =
            node.uses.iter().all(|used| only_loads(used) || detects(used)) && node.uses.iter().any(detects);
        if !(facts[id].owner == Owner::Dependency && keeps_features) {
            added.push((id, variable(program, facts, id)));
        }
        // A macro may have declared a `static mut`.
        let name = name(&facts[id].home);
        let is_unguarded = |used: &Use| {
            program.sources.is_static_mut(name) || (used.method.is_none() && !program.sources.defines(name))
        };
        let stores =
            node.uses.iter().filter(|used| !used.is_load && is_unguarded(used) && facts[id].owner != Owner::Dependency);
        added.extend(stores.map(|used| (used.by, Kinds::default().with(Kind::Store))));
    }
    added.into_iter().for_each(|(id, kinds)| facts[id].does = facts[id].does.and(kinds));
}

/// Whether a dependency's function asks for the processor's features, within this many calls.
fn detects_features(program: &Program, facts: &[Facts], id: Id, calls: u32) -> bool {
    let mut callees = program.graph.nodes[id].edges.iter();
    known::detects_features(&facts[id].home)
        || (calls > 0
            && facts[id].owner == Owner::Dependency
            && callees.any(|edge| detects_features(program, facts, edge.to, calls - 1)))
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
    let lazy_method = |used: &Use| used.method.map(|(method, _)| method).filter(is_lazy);
    let lazy =
        node.uses.first().and_then(lazy_method).filter(|_| node.uses.iter().all(|used| lazy_method(used).is_some()));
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
    let method = cache(program, facts, node).filter(|_| !program.sources.is_static_mut(name(&path)));
    if let Some(method) = method.map(|method| symbol::full(&program.graph.nodes[method].symbol)) {
        // The type of the cache, whose first path is its own name.
        let ty = method.split(">::").next().unwrap_or_default();
        let parts = || symbol::paths(ty).skip(1);
        let is_mutable = |name: &str| known::is_mutable(name) || name.starts_with("Once");
        if !program.sources.leads_to(parts().map(name), is_mutable) {
            let is_plain = |path: &str| {
                path != "dyn" && path.split_once("::").is_none_or(|(krate, _)| known::STANDARD_CRATES.contains(&krate))
            };
            return if parts().all(is_plain) {
                none
            } else {
                none.with(if is_own { Kind::OwnCache } else { Kind::DependencyCache })
            };
        }
    }
    if !is_own {
        return none.with(Kind::DependencyStatic);
    }
    let names =
        symbol::paths(&path).flat_map(|path| path.split("::")).filter(|name| !name.contains(char::is_lowercase));
    let has_pointer = program.sources.leads_to(names.chain([name(&path)]), known::is_pointer);
    Kinds::matching(|kind| kind == Kind::OwnStatic || (kind == Kind::StaticWithPointer && has_pointer))
}
