//! `cargo graded infer`

use crate::analysis::bodies::{self, Instance};
use crate::analysis::kind::Kind;
use crate::analysis::{Callbacks, Facts, Owner, Reach, replacement};
use crate::arguments::Options;
use crate::program::graph::{Edge, Id, Place};
use crate::program::source::Function;
use crate::program::{Program, symbol};
use crate::report;
use anyhow::Result;
use serde_json::{Map, Value, json};
use std::collections::{BTreeMap, BTreeSet, HashMap};

/// What is found of one function, over all its instances.
struct Found<'a> {
    source: &'a Function,
    name: String,
    /// The shortest chain to each kind that it reaches.
    chains: BTreeMap<Kind, Vec<Edge>>,
    /// Its own calls that reach the system, by the callee and the operation that replaces it: their lines and their kinds.
    calls: BTreeMap<(String, Option<String>), (BTreeSet<u32>, BTreeSet<&'static str>)>,
    effects: BTreeSet<&'static str>,
    /// The functions of the workspace that it calls, and that get an attribute.
    callees: BTreeSet<Place>,
}

impl Found<'_> {
    fn attribute(&self) -> String {
        let has = |kinds: &[Kind]| kinds.iter().any(|kind| self.chains.contains_key(kind));
        let is_mut = has(&[Kind::OwnStatic, Kind::AllowsMut, Kind::AllowsLd]);
        let categories = [has(&[Kind::AllowsOs]).then_some("Os"), is_mut.then_some("Mut")];
        let mut entries: Vec<&str> = self.source.declared.iter().map(String::as_str).collect();
        for effect in self.effects.iter().copied().chain(categories.into_iter().flatten()) {
            if !entries.iter().any(|entry| entry.rsplit("::").next() == Some(effect)) {
                entries.push(effect);
            }
        }
        // A handler that is behind an operation may allocate and panic.
        let is_known =
            entries.is_empty() && !(self.source.is_effectful || self.source.is_async || has(&[Kind::Pointer]));
        entries.extend(match (has(&[Kind::Allocation]), has(&[Kind::Panic])) {
            (false, false) if is_known => Some("explicit()"),
            (true, false) if is_known => Some("explicit(Alloc)"),
            (false, true) if is_known => Some("explicit(Hlt)"),
            _ => None,
        });
        if entries.is_empty() { "#[effectful]".into() } else { format!("#[effectful({})]", entries.join(", ")) }
    }
}

/// Whether a function can take the attribute. `main` cannot, nor a method whose signature another crate has fixed.
fn can_be_annotated(program: &Program, function: &Function) -> bool {
    function.path != "main" && function.implements.as_ref().is_none_or(|name| program.sources.defines(name))
}

/// Adds each call by which `code` reaches the system, unless it does so through a function in `owners`.
fn add_calls(
    found: &mut Found<'_>,
    code: &[Id],
    (program, facts, reach): (&Program, &[Facts], &Reach<'_>),
    owners: &HashMap<Id, Place>,
) {
    let other = |id: &Id| owners.get(id).copied().filter(|place| *place != found.source.place);
    let mentioned = code.iter().flat_map(|id| &program.graph.nodes[*id].edges);
    found.callees.extend(mentioned.filter_map(|edge| other(&edge.to)));
    for kind in Kind::ALL.into_iter().filter(|kind| kind.is_system()) {
        for chain in reach.every_chain(code, kind) {
            if let Some(callee) = chain.iter().find_map(|edge| other(&edge.to)) {
                found.callees.insert(callee);
                continue;
            }
            let paths: Vec<String> =
                chain.iter().map(|edge| symbol::path(&program.graph.nodes[edge.to].symbol)).collect();
            let paths: Vec<String> = paths.iter().map(|path| symbol::by_type(symbol::enclosing(path))).collect();
            // An adaptor of the standard library only leads to the call that counts.
            let adaptors = chain[1..].iter().take_while(|edge| facts[edge.to].owner == Owner::Neutral).count();
            let direct = 1..chain.len().min(1 + adaptors.max(1));
            let tracked = direct.into_iter().find_map(|at| replacement(kind, &paths[at]));
            let call = paths.iter().skip(1).find(|path| !path.is_empty()).unwrap_or(&paths[0]);
            // A function that is generic in its stream stays as it is, and its caller lends it one.
            let opens = call.starts_with("std::io::stdio::std");
            if found.source.is_generic && tracked.is_some_and(|(_, name)| name == "with_std") && !opens {
                continue;
            }
            found.effects.insert(tracked.map_or("Os", |(effect, _)| effect));
            found.effects.extend(tracked.filter(|(_, name)| *name == "copy").map(|_| "FileRead"));
            let advice = tracked.map(|tracked| match tracked {
                ("FileRead", "with_std") => "Reader::with_std".into(),
                ("FileWrite", "with_std") => "Writer::with_std".into(),
                ("Spawn", _) => "task::spawn".into(),
                (effect, name) => format!("{effect}::{name}"),
            });
            let line = chain.get(1).and_then(|edge| edge.place).unwrap_or(found.source.place).line;
            let (lines, kinds) = found.calls.entry((call.clone(), advice)).or_default();
            lines.insert(line);
            kinds.insert(kind.wording().key);
        }
    }
}

/// Callees before their callers, and else in the order of the source.
fn in_order(functions: &BTreeMap<Place, Found<'_>>) -> Vec<Place> {
    let (mut order, mut seen) = (Vec::new(), BTreeSet::new());
    let mut pending: Vec<(Place, bool)> = functions.keys().rev().map(|place| (*place, false)).collect();
    while let Some((place, has_callees_listed)) = pending.pop() {
        if has_callees_listed {
            order.push(place);
        } else if seen.insert(place) {
            pending.push((place, true));
            pending.extend(functions[&place].callees.iter().rev().map(|callee| (*callee, false)));
        }
    }
    order
}

/// Gives each function the effects of its callees, in a cycle too.
fn propagate(functions: &mut BTreeMap<Place, Found<'_>>, order: &[Place]) {
    let mut is_changed = true;
    while std::mem::take(&mut is_changed) {
        for place in order {
            let inherited: Vec<&str> =
                functions[place].callees.iter().flat_map(|callee| functions[callee].effects.clone()).collect();
            let Some(found) = functions.get_mut(place) else { continue };
            inherited.into_iter().for_each(|effect| is_changed |= found.effects.insert(effect));
        }
    }
}

fn location(program: &Program, place: Place) -> (&str, u32) {
    (&program.sources.files[place.file as usize].path, place.line)
}

/// Prints each function with the attribute that it would have once its calls are replaced.
pub fn run(options: &Options) -> Result<()> {
    let program = &Program::load(options)?;
    let facts = &Facts::of_all(program);
    let instances = bodies::instances(program, facts);
    let reach = Reach::new(program, facts, instances.iter().flat_map(Instance::code), Callbacks::Followed);
    let written = instances.iter().filter_map(|instance| Some((instance, instance.source(program)?)));
    let written: Vec<_> = written.filter(|(_, function)| can_be_annotated(program, function)).collect();
    let owners =
        written.iter().flat_map(|(instance, function)| instance.code().map(|id| (id, function.place))).collect();
    let mut functions = BTreeMap::<Place, Found<'_>>::new();
    for (instance, source) in written {
        let (chains, calls, effects, callees) = Default::default();
        let found = Found { source, name: instance.path(), chains, calls, effects, callees };
        let (found, code) = (functions.entry(source.place).or_insert(found), Vec::from_iter(instance.code()));
        for (kind, chain) in reach.chains(&code) {
            found.chains.entry(kind).or_insert(chain);
        }
        add_calls(found, &code, (program, facts, &reach), &owners);
    }
    let order = in_order(&functions);
    propagate(&mut functions, &order);

    for found in order.iter().map(|place| &functions[place]) {
        let ((file, line), attribute) = (location(program, found.source.place), found.attribute());
        let (mut human, mut calls) = (format!("{attribute} {}  {file}:{line}", found.name), Vec::new());
        let mut by_line = Vec::from_iter(&found.calls);
        by_line.sort_by_key(|(_, (lines, _))| lines.first());
        for ((call, advice), (lines, kinds)) in by_line {
            let own = || format!("an effect of your own ({})", Vec::from_iter(kinds.iter().copied()).join(", "));
            let way = advice.clone().unwrap_or_else(own);
            let numbers: Vec<String> = lines.iter().map(u32::to_string).collect();
            human += &format!("\n    line {}: {call} -> {way}", numbers.join(", "));
            calls.push(json!({ "lines": lines, "call": call, "operation": advice, "kinds": kinds }));
        }
        let chain = |(kind, chain): (&Kind, &Vec<Edge>)| {
            (kind.wording().key.into(), Value::from(report::names(program, chain)))
        };
        let reaches: Map<String, Value> = found.chains.iter().map(chain).collect();
        let object = json!({
            "level": "info", "function": found.name, "attribute": attribute, "reaches": reaches, "calls": calls,
            "file": file, "line": line,
        });
        report::print(options.message_format, &human, &object)?;
    }
    let all = program.sources.files.iter().flat_map(|file| &file.functions);
    let is_unseen =
        |function: &&Function| function.is_generic && function.is_expected && !functions.contains_key(&function.place);
    for function in all.filter(is_unseen).filter(|function| can_be_annotated(program, function)) {
        let (file, line) = location(program, function.place);
        let human =
            format!("unknown, since it is generic and nothing instantiates it: {}  {file}:{line}", function.path);
        let object =
            json!({ "level": "note", "function": function.path, "kind": "generic", "file": file, "line": line });
        report::print(options.message_format, &human, &object)?;
    }
    Ok(())
}
