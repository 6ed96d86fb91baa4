//! `cargo graded infer`

use crate::analysis::bodies::{self, Instance};
use crate::analysis::kind::Kind;
use crate::analysis::{Callbacks, Facts, Reach};
use crate::arguments::Options;
use crate::program::Program;
use crate::program::graph::{Edge, Place};
use crate::program::source::Function;
use crate::report;
use anyhow::Result;
use serde_json::{Map, Value, json};
use std::collections::{BTreeMap, HashSet};

/// The shortest chain to each kind that some instance of a function reaches.
type Chains = BTreeMap<Kind, Vec<Edge>>;

fn attribute(chains: &Chains, is_async: bool) -> String {
    let has = |kinds: &[Kind]| kinds.iter().any(|kind| chains.contains_key(kind));
    let is_os = chains.keys().any(|kind| kind.is_system()) || has(&[Kind::AllowsOs]);
    let concealed = match (has(&[Kind::Allocation]), has(&[Kind::Panic])) {
        _ if is_async || has(&[Kind::Pointer]) => None,
        (false, false) => Some("explicit()"),
        (true, false) => Some("explicit(Alloc)"),
        (false, true) => Some("explicit(Hlt)"),
        (true, true) => None,
    };
    let is_mut = has(&[Kind::OwnStatic, Kind::AllowsMut, Kind::AllowsLd]);
    let entries: Vec<&str> =
        [is_os.then_some("Os"), is_mut.then_some("Mut"), concealed].into_iter().flatten().collect();
    if entries.is_empty() { "#[effectful]".into() } else { format!("#[effectful({})]", entries.join(", ")) }
}

/// The function that the user wrote, if a macro or a derive did not.
fn written<'a>(program: &'a Program, instance: &Instance) -> Option<&'a Function> {
    let function = program.sources.function_at(instance.place?)?;
    let (path, name) = (instance.path(), function.path.rsplit("::").next()?);
    (path.rsplit("::").next() == Some(name.trim_start_matches("r#"))).then_some(function)
}

fn location(program: &Program, place: Place) -> (&str, u32) {
    (&program.sources.files[place.file as usize].path, place.line)
}

/// Prints each function, those that are nearest to the system first.
pub fn run(options: &Options) -> Result<()> {
    let program = &Program::load(options)?;
    let facts = &Facts::of_all(program);
    let instances = bodies::instances(program, facts);
    let reach = Reach::new(program, facts, instances.iter().flat_map(Instance::code), Callbacks::Followed);
    let mut functions = BTreeMap::<Place, (String, bool, Chains)>::new();
    for (instance, function) in instances.iter().filter_map(|instance| Some((instance, written(program, instance)?))) {
        let (_, _, chains) =
            functions.entry(function.place).or_insert_with(|| (instance.path(), function.is_async, Chains::new()));
        let code: Vec<_> = instance.code().collect();
        for (kind, chain) in reach.chains(&code) {
            chains.entry(kind).or_insert(chain);
        }
    }
    let seen: HashSet<Place> = functions.keys().copied().collect();
    let is_effect = |kind: &Kind| !matches!(kind, Kind::Allocation | Kind::Panic | Kind::Pointer);
    let own_calls = |chain: &Vec<Edge>| chain.iter().filter(|edge| edge.place.is_some()).count();
    let mut functions = Vec::from_iter(functions);
    functions.sort_by_key(|(_, (_, _, chains))| {
        chains.iter().filter(|(kind, _)| is_effect(kind)).map(|(_, chain)| own_calls(chain)).max().unwrap_or(usize::MAX)
    });

    for (place, (function, is_async, chains)) in &functions {
        let ((file, line), attribute) = (location(program, *place), attribute(chains, *is_async));
        let (mut human, mut reaches) = (format!("{attribute} {function}  {file}:{line}"), Map::new());
        for (kind, chain) in chains {
            let names = report::names(program, chain);
            if is_effect(kind) {
                human += &format!("\n    {}: {}", kind.wording().key, names[1.min(names.len())..].join(" -> "));
            }
            reaches.insert(kind.wording().key.into(), Value::from(names));
        }
        let object = json!({ "level": "info", "function": function, "attribute": attribute, "reaches": reaches, "file": file, "line": line });
        report::print(options.message_format, &human, &object)?;
    }
    let all = program.sources.files.iter().flat_map(|file| &file.functions);
    for function in
        all.filter(|function| function.is_generic && function.is_expected && !seen.contains(&function.place))
    {
        let (file, line) = location(program, function.place);
        let human =
            format!("unknown, since it is generic and nothing instantiates it: {}  {file}:{line}", function.path);
        let object =
            json!({ "level": "note", "function": function.path, "kind": "generic", "file": file, "line": line });
        report::print(options.message_format, &human, &object)?;
    }
    Ok(())
}
