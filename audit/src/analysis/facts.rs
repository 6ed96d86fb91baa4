//! What each symbol does by itself, and whose code it is.

use super::kind::{Kind, Kinds};
use super::known;
use crate::program::Program;
use crate::program::graph::{Definition, Id, Node};
use crate::program::symbol::{self, is_within};
use crate::program::vouch::Subject;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Owner {
    Workspace,
    Dependency,
    /// The workings of `graded`.
    Library,
    /// The standard library, the library's own dependencies and constants. They act for whoever calls them.
    Neutral,
}

pub struct Facts {
    pub home: String,
    pub owner: Owner,
    pub does: Kinds,
    /// What does not count, when it is reached through this.
    pub shield: Kinds,
    /// The vouch that names it.
    pub vouch: Option<usize>,
}

impl Facts {
    /// The facts of every node, in order.
    pub fn of_all(program: &Program) -> Vec<Self> {
        (0..program.graph.nodes.len()).map(|id| Self::of(program, id)).collect()
    }

    fn of(program: &Program, id: Id) -> Self {
        let node = &program.graph.nodes[id];
        let home = symbol::home(&node.symbol);
        let name = home.split("::").next().unwrap_or_default();
        let is_standard = known::STANDARD_CRATES.contains(&name);
        let owner = match name {
            _ if program.own.contains(name) || (name.is_empty() && node.place.is_some()) => Owner::Workspace,
            "graded" if !known::LIBRARY_WORK.iter().any(|part| is_within(&home, part)) => Owner::Library,
            "corosensei" => Owner::Library,
            _ if name.is_empty() || is_standard || known::RUNTIME_CRATES.contains(&name) => Owner::Neutral,
            _ => Owner::Dependency,
        };
        let does = match node.definition {
            Definition::Elsewhere if node.symbol.is_empty() => Kinds::default(),
            Definition::Elsewhere if !symbol::is_rust(&node.symbol) => {
                known::foreign(&node.symbol).into_iter().collect()
            }
            // A program may define the global allocator. Whatever that does, it is allocation.
            _ if name == "__rustc" => known::compiled(&symbol::path(&node.symbol), &home),
            Definition::Elsewhere if is_standard => {
                known::compiled(&symbol::by_type(&symbol::path(&node.symbol)), &home)
            }
            Definition::Elsewhere => Kinds::from_iter([Kind::Foreign]),
            Definition::Variable if !is_standard => variable(program, node, owner).into_iter().collect(),
            Definition::Function => function(program, node, &home),
            Definition::Variable | Definition::Constant => Kinds::default(),
        };
        let shield = known::shield(&home, &node.symbol);
        let (does, shield) = match known::system_module(&home).filter(|_| calls_c(program, node)) {
            Some(kind) => (does.with(kind), shield.with(Kind::Foreign)),
            None => (does, shield),
        };
        let vouch = program.vouches.iter().position(|vouch| {
            let is_near =
                matches!(vouch.subject, Subject::Path) && (is_within(&vouch.name, name) || *vouch.name == *node.symbol);
            is_near
                && (is_within(&home, &vouch.name)
                    || is_within(&symbol::by_type(&symbol::path(&node.symbol)), &vouch.name))
        });
        Self { home, owner, does, shield, vouch }
    }

    pub fn is_in(&self, module: &str) -> bool {
        is_within(&self.home, module)
    }
}

fn calls_c(program: &Program, node: &Node) -> bool {
    let mut callees = node.edges.iter().map(|edge| &program.graph.nodes[edge.to]);
    callees.any(|callee| {
        callee.definition == Definition::Elsewhere
            && !symbol::is_rust(&callee.symbol)
            && known::foreign(&callee.symbol) == Some(Kind::Foreign)
    })
}

/// What it is to use a static that can change.
fn variable(program: &Program, node: &Node, owner: Owner) -> Option<Kind> {
    let is_cache_of_plain_value = |method: &Id| {
        let method = &program.graph.nodes[*method].symbol;
        let full = symbol::full(method);
        let types = symbol::last_names(&full);
        known::is_once(&symbol::home(method)) && !program.sources.leads_to(types, known::is_mutable)
    };
    if !node.symbol.is_empty() && node.methods.iter().any(is_cache_of_plain_value) {
        return None;
    }
    // The macros of other crates, such as tracing's, put statics with names like `__CALLSITE` in the user's.
    let path = symbol::path(&node.symbol);
    let is_planted =
        path.rsplit("::").next().is_some_and(|name| name.starts_with("__") && !name.starts_with("__RUST_STD"));
    let is_own = (owner == Owner::Workspace && !is_planted) || !symbol::is_rust(&node.symbol);
    Some(if is_own { Kind::OwnStatic } else { Kind::DependencyStatic })
}

fn function(program: &Program, node: &Node, home: &str) -> Kinds {
    // An operation calls its handler through the evidence, which is the one pointer that an index accounts for.
    let is_operation = || {
        let mut callees = node.edges.iter().map(|edge| &program.graph.nodes[edge.to].symbol);
        callees.any(|callee| callee.contains("4only") && is_within(&symbol::home(callee), "graded::index"))
    };
    let is_allow = is_within(home, "graded::category::allow::Allow");
    let name = if is_allow { symbol::full(&node.symbol) } else { String::new() };
    let allowed = symbol::arguments(&name).concat();
    let allows = |category: &str| symbol::has_category(&allowed, category);
    Kinds::matching(|kind| match kind {
        Kind::System => node.makes_system_call,
        Kind::Pointer => node.calls_pointer && !is_within(home, "core::ptr") && !is_operation(),
        Kind::AllowsOs => allows("Os"),
        Kind::AllowsMut => allows("Mut"),
        Kind::AllowsLd => allows("Ld"),
        _ => false,
    })
}
