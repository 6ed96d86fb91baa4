//! Symbols, and which mentions which.

use std::collections::HashMap;
use std::rc::Rc;

/// A symbol's index in the graph.
pub type Id = usize;

/// A place in a source file of the workspace. Lines and columns count from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Place {
    pub file: u32,
    pub line: u32,
    pub column: u32,
}

/// A call, or any other mention: in a constant, a vtable or a function pointer.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Edge {
    pub to: Id,
    pub place: Option<Place>,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Definition {
    /// It is foreign, or a part of the standard library that comes compiled.
    #[default]
    Elsewhere,
    Function,
    Constant,
    Variable,
}

#[derive(Default)]
pub struct Node {
    /// As the linker sees it. Empty for a constant that is private to its crate.
    pub symbol: Rc<str>,
    pub definition: Definition,
    pub place: Option<Place>,
    pub edges: Vec<Edge>,
    pub makes_system_call: bool,
    /// Whether it has other assembly, or a volatile access.
    pub reaches_hardware: bool,
    pub calls_pointer: bool,
    /// For a variable: how functions use it.
    pub uses: Vec<Use>,
}

/// One function's use of a variable.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Use {
    pub by: Id,
    /// The function that is called with it as the first argument, and whether that has no other.
    pub method: Option<(Id, bool)>,
    pub is_load: bool,
}

#[derive(Default)]
pub struct Graph {
    pub nodes: Vec<Node>,
    ids: HashMap<Rc<str>, Id>,
}

impl Graph {
    /// The node of a symbol that all crates share.
    pub fn named(&mut self, symbol: &str) -> Id {
        self.ids.get(symbol).copied().unwrap_or_else(|| {
            let (id, symbol): (Id, Rc<str>) = (self.nodes.len(), symbol.into());
            self.ids.insert(Rc::clone(&symbol), id);
            self.nodes.push(Node { symbol, ..Node::default() });
            id
        })
    }

    /// A node without a name.
    pub fn anonymous(&mut self) -> Id {
        self.nodes.push(Node::default());
        self.nodes.len() - 1
    }
}
