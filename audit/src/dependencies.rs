//! `cargo graded infer --by-dependency`

use crate::analysis::bodies::{self, Instance};
use crate::analysis::kind::Kind;
use crate::analysis::{Callbacks, Facts, Reach};
use crate::arguments::Options;
use crate::program::Program;
use crate::program::graph::Id;
use crate::report;
use anyhow::Result;
use serde_json::json;
use std::collections::{BTreeMap, BTreeSet};

/// Prints a line for each dependency that the workspace calls and that reaches something. It has no places and no
/// versions, so it changes only when a reach does.
pub fn run(options: &Options) -> Result<()> {
    let program = &Program::load(options)?;
    let facts = &Facts::of_all(program);
    let code: Vec<Id> = bodies::instances(program, facts).iter().flat_map(Instance::code).collect();
    let entries = Reach::entries_into_dependencies(program, facts, code);
    let reach = Reach::new(program, facts, entries.iter().copied(), Callbacks::Outside);
    let mut reached = BTreeMap::<&str, BTreeSet<&str>>::new();
    for entry in entries {
        let kinds = Kind::ALL.into_iter().filter(|kind| kind.is_system() || *kind == Kind::DependencyStatic);
        for kind in kinds.filter(|kind| reach.reaches(&[entry], *kind)) {
            reached
                .entry(facts[entry].home.split("::").next().unwrap_or_default())
                .or_default()
                .insert(kind.wording().key);
        }
    }
    for (name, kinds) in reached {
        let human = format!("{name}: {}", Vec::from_iter(kinds.iter().copied()).join(", "));
        report::print(
            options.message_format,
            &human,
            &json!({ "level": "dependency", "function": name, "kinds": kinds }),
        )?;
    }
    Ok(())
}
