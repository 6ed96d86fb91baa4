//! The workspace's functions, and the effectful bodies among them.
//!
//! A function with a body calls one of the library's constructors, whose generic arguments are the declared effects.

use super::facts::{Facts, Owner};
use crate::program::Program;
use crate::program::graph::{Definition, Edge, Id, Place};
use crate::program::source::Function;
use crate::program::symbol;
use std::collections::BTreeMap;

const DECLARING: [&str; 3] = ["declare", "declare_body", "declare_stepless"];
const INFERRING: [&str; 2] = ["infer", "infer_async"];
const STEPS: [&str; 7] = [
    "perform",
    "perform_beside",
    "perform_checked",
    "perform_checked_beside",
    "perform_in",
    "perform_nested",
    "routed",
];
/// Longer names than rustc-demangle prints end in this.
const TRUNCATED: &str = "{size limit reached}";

/// A function at one choice of its generic arguments.
#[derive(Default)]
pub struct Instance {
    /// With its generic arguments.
    pub name: String,
    pub place: Option<Place>,
    /// The function itself, if it was compiled.
    pub outer: Option<Id>,
    /// The closures and coroutines inside it, each with its exact name.
    pub closures: Vec<(String, Id)>,
}

/// An effectful function, or an `eff!` block in a plain one.
pub struct Body<'a> {
    pub instance: &'a Instance,
    /// Empty if nothing runs this instance, so that it has no code.
    pub code: Vec<Id>,
    pub is_declared: bool,
    /// Its effects, as a type.
    pub effects: String,
    /// The list in `explicit(..)`, as a type.
    pub explicit: Option<String>,
}

/// The instances of the functions of the crates that are selected.
pub fn instances(program: &Program, facts: &[Facts]) -> Vec<Instance> {
    let mut instances = BTreeMap::<String, Instance>::new();
    for (id, (node, facts)) in program.graph.nodes.iter().zip(facts).enumerate() {
        let is_selected = program.selected.contains(facts.home.split("::").next().unwrap_or_default());
        if node.definition != Definition::Function
            || facts.owner != Owner::Workspace
            || !(is_selected || facts.home.is_empty())
        {
            continue;
        }
        let name = symbol::exact(&node.symbol);
        let instance = instances.entry(symbol::enclosing(&name).into()).or_default();
        if instance.name.is_empty() {
            instance.name = symbol::enclosing(&symbol::full(&node.symbol)).into();
        }
        if symbol::enclosing(&name) == name {
            (instance.outer, instance.place) = (Some(id), node.place);
        } else {
            instance.place = instance.place.or(node.place);
            instance.closures.push((name, id));
        }
    }
    instances.into_values().collect()
}

/// Gives each polymorphic body an edge to the code of the functions that it calls by name.
///
/// The search from such a body stops where a callback is run, and that may be where it runs one of those.
pub fn link_polymorphic(program: &mut Program, facts: &[Facts], instances: &[Instance]) {
    let bodies: Vec<Body<'_>> = instances.iter().flat_map(|instance| instance.bodies(program, facts)).collect();
    let declared = bodies.iter().filter(|body| body.is_declared);
    let code: BTreeMap<Id, &[Id]> = declared.filter_map(|body| Some((body.instance.outer?, &*body.code))).collect();
    for id in bodies.iter().filter(|body| body.is_polymorphic()).flat_map(|body| &body.code) {
        let edges = &mut program.graph.nodes[*id].edges;
        let called = edges.iter().filter_map(|edge| Some((code.get(&edge.to)?, edge.place)));
        let added: Vec<Edge> =
            called.flat_map(|(code, place)| code.iter().map(move |&to| Edge { to, place })).collect();
        edges.extend(added);
    }
}

impl Instance {
    pub fn path(&self) -> String {
        symbol::without_arguments(&self.name).replace("::__default_", "::")
    }

    /// The function as the user wrote it.
    pub fn source<'a>(&self, program: &'a Program) -> Option<&'a Function> {
        program.sources.function(&self.path(), self.place?)
    }

    pub fn code(&self) -> impl Iterator<Item = Id> {
        self.outer.into_iter().chain(self.closures.iter().map(|(_, id)| *id))
    }

    /// The symbols of the library's functions with one of these names that `callers` call.
    fn calls<'a>(
        program: &'a Program,
        facts: &[Facts],
        callers: impl Iterator<Item = Id>,
        names: &[&str],
    ) -> Vec<&'a str> {
        let is_named = |id: &Id| {
            let symbol = &program.graph.nodes[*id].symbol;
            facts[*id].is_in("graded")
                && names.iter().any(|name| symbol.contains(&format!("{}{name}", name.len())))
                && [facts[*id].home.clone(), symbol::path(symbol)]
                    .iter()
                    .any(|path| path.rsplit("::").next().is_some_and(|last| names.contains(&last)))
        };
        let callees = callers.flat_map(|id| &program.graph.nodes[id].edges).map(|edge| edge.to);
        callees.filter(is_named).map(|id| &*program.graph.nodes[id].symbol).collect()
    }

    /// Whether it is a method of a handler, where I/O belongs.
    pub fn is_handler(&self, program: &Program, facts: &[Facts]) -> bool {
        !Self::calls(program, facts, self.outer.into_iter(), &["handler_method"]).is_empty()
    }

    /// Its effectful bodies. Those inside another belong to that one.
    pub fn bodies(&self, program: &Program, facts: &[Facts]) -> Vec<Body<'_>> {
        let argument = |symbol: &str, position: usize| {
            symbol::arguments(&symbol::full(symbol)).get(position).map_or_else(String::new, |&text| text.into())
        };
        if self.is_handler(program, facts) {
            return Vec::new();
        }
        if let Some(declare) = Self::calls(program, facts, self.outer.into_iter(), &DECLARING).first() {
            let explicit = Self::calls(program, facts, self.outer.into_iter(), &["disclose"])
                .first()
                .map(|call| argument(call, 0));
            let code = self.closures.iter().map(|(_, id)| *id).collect();
            return vec![Body { instance: self, code, is_declared: true, effects: argument(declare, 0), explicit }];
        }
        let blocks = Self::calls(program, facts, self.code(), &INFERRING).into_iter().map(|infer| {
            let exact = symbol::exact(infer);
            (symbol::arguments(&exact).last().map_or_else(String::new, |&closure| closure.into()), argument(infer, 1))
        });
        let blocks: BTreeMap<String, String> = blocks.collect();
        let is_outermost =
            |closure: &str| !blocks.keys().any(|other| other != closure && symbol::is_within(closure, other));
        let body = |(closure, effects): (&String, &String)| {
            let code =
                self.closures.iter().filter(|(name, _)| symbol::is_within(name, closure)).map(|(_, id)| *id).collect();
            Body { instance: self, code, is_declared: false, effects: effects.clone(), explicit: None }
        };
        blocks.iter().filter(|(closure, _)| is_outermost(closure)).map(body).collect()
    }
}

impl Body<'_> {
    pub fn declares(&self, category: &str) -> bool {
        symbol::has_category(&self.effects, category)
            || self.explicit.as_ref().is_some_and(|list| symbol::has_category(list, category))
    }

    pub fn is_polymorphic(&self) -> bool {
        symbol::paths(&self.effects).any(|path| symbol::is_within(path, "graded::poly::variable"))
    }

    /// The effects that it lists by name, and that are in the type of none of its steps.
    pub fn unperformed(&self, program: &Program, facts: &[Facts]) -> Vec<String> {
        let step =
            |call: &str| symbol::arguments(&symbol::full(call)).first().map_or(TRUNCATED, |step| step).to_string();
        let steps: Vec<String> =
            Instance::calls(program, facts, self.code.iter().copied(), &STEPS).into_iter().map(step).collect();
        let is_performed = |effect: &&str| {
            // A part of a variable's effect, such as `Get`, justifies the whole, and a member justifies its category.
            let label = symbol::arguments(effect)
                .first()
                .copied()
                .filter(|_| symbol::is_within(&symbol::without_arguments(effect), "graded::effects::state"));
            let is_category = symbol::is_within(effect, "graded::index::categories");
            steps.iter().any(|step| is_category || step.contains(label.unwrap_or(effect)) || step.contains(TRUNCATED))
        };
        entries(&self.effects).into_iter().filter(|effect| !is_performed(effect)).map(String::from).collect()
    }
}

/// The effects in a list, without its groups and variables.
fn entries(list: &str) -> Vec<&str> {
    if let Some(tuple) = list.strip_prefix('(').and_then(|rest| rest.strip_suffix(')')) {
        return symbol::split(tuple).into_iter().flat_map(entries).collect();
    }
    match symbol::paths(list).next() {
        Some("graded::index::list::LongList") => symbol::arguments(list).into_iter().flat_map(entries).collect(),
        Some(path)
            if !["frunk_core", "graded::index::list", "graded::poly"]
                .iter()
                .any(|other| symbol::is_within(path, other)) =>
        {
            vec![list]
        }
        _ => Vec::new(),
    }
}
