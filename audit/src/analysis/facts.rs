//! What each symbol does by itself, and whose code it is.

use super::kind::{Kind, Kinds};
use super::{known, statics};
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
    /// Those of them that use the system themselves, and logging.
    Runtime,
    /// The standard library, the library's own dependencies and constants. They act for whoever calls them.
    Neutral,
}

pub struct Facts {
    pub home: String,
    pub owner: Owner,
    pub does: Kinds,
    /// What does not count, when it is reached through this.
    pub shield: Kinds,
    /// Whether nothing counts below it, as if it were vouched for.
    pub is_machinery: bool,
    /// The vouch that names it.
    pub vouch: Option<usize>,
}

impl Facts {
    /// The facts of every node, in order.
    pub fn of_all(program: &Program) -> Vec<Self> {
        let mut all: Vec<Self> = (0..program.graph.nodes.len()).map(|id| Self::of(program, id)).collect();
        statics::add(program, &mut all);
        all
    }

    fn of(program: &Program, id: Id) -> Self {
        let node = &program.graph.nodes[id];
        let home = symbol::home(&node.symbol);
        let name = home.split("::").next().unwrap_or_default();
        let is_standard = known::STANDARD_CRATES.contains(&name);
        let is_logging = program.allows_logging && known::LOGGING.contains(&name);
        let owner = match name {
            _ if program.own.contains(name) || (name.is_empty() && node.place.is_some()) => Owner::Workspace,
            _ if is_logging || known::LIBRARY_SYSTEM.iter().any(|part| is_within(&home, part)) => Owner::Runtime,
            "graded" if !known::LIBRARY_WORK.iter().any(|part| is_within(&home, part)) => Owner::Library,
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
            Definition::Function => function(program, node, &home, is_standard),
            Definition::Variable | Definition::Constant => Kinds::default(),
        };
        let does = if is_logging { does.with(Kind::Logging) } else { does };
        let does = if known::has_deadline(&home, &node.symbol) { does.with(Kind::Clock) } else { does };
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
        Self { is_machinery: known::is_machinery(&home, &node.symbol), home, owner, does, shield, vouch }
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

fn function(program: &Program, node: &Node, home: &str, is_standard: bool) -> Kinds {
    // An operation calls its handler through the evidence, which is the one pointer that an index accounts for.
    let is_operation = || {
        let mut callees = node.edges.iter().map(|edge| &program.graph.nodes[edge.to].symbol);
        callees.any(|callee| callee.contains("4only") && is_within(&symbol::home(callee), "graded::index"))
    };
    let is_allow = is_within(home, "graded::category::allow::Allow");
    let name = if is_allow { symbol::full(&node.symbol) } else { String::new() };
    let allowed = symbol::arguments(&name).concat();
    let allows = |category: &str| symbol::has_category(&allowed, category);
    // The standard library calls a pointer of its caller's only where that is among its generic arguments.
    let has_own_pointers = || is_standard && !symbol::last_names(&symbol::full(&node.symbol)).any(known::is_pointer);
    let last_name = || symbol::path(&node.symbol).rsplit("::").next().unwrap_or_default().to_string();
    let is_untracked = is_within(home, "graded::os::handle") && node.symbol.contains("_untracked");
    let of_tokio = known::of_tokio(home).filter(|_| !["drop", "fmt", "clone"].contains(&last_name().as_str()));
    Kinds::matching(|kind| match kind {
        _ if of_tokio == Some(kind) => true,
        Kind::Files => is_untracked,
        Kind::System => node.makes_system_call,
        Kind::Hardware => node.reaches_hardware && !node.makes_system_call,
        Kind::Pointer => node.calls_pointer && !is_within(home, "core::ptr") && !is_operation() && !has_own_pointers(),
        Kind::AllowsOs => allows("Os"),
        Kind::AllowsMut => allows("Mut"),
        Kind::AllowsLd => allows("Ld"),
        _ => false,
    })
}
