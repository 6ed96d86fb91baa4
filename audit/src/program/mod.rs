//! The workspace, as compiled code and as source.

mod build;
mod debug_info;
pub mod graph;
mod ir;
pub mod source;
pub mod symbol;
pub mod vouch;
pub mod wrapper;

use crate::arguments::Options;
use anyhow::{Context, Result, ensure};
use graph::Graph;
use source::Sources;
use std::collections::HashSet;
use vouch::Vouch;

/// Everything that the analysis reads.
pub struct Program {
    pub graph: Graph,
    pub sources: Sources,
    pub vouches: Vec<Vouch>,
    /// The names of the workspace's crates.
    pub own: HashSet<String>,
    /// Those of them that are to be reported on.
    pub selected: HashSet<String>,
    /// Whether `log` and `tracing` are taken to change no result.
    pub allows_logging: bool,
}

impl Program {
    /// Builds the workspace, and reads the result.
    pub fn load(options: &Options) -> Result<Self> {
        let metadata = build::metadata(options)?;
        let mut vouches = vouch::in_manifests(&metadata)?;
        let units = build::compile(options, &metadata)?;
        options.progress("Analysing", &format!("{} crates", units.len()));

        let mut sources = Sources::new(metadata.workspace_root.into());
        let mut graph = Graph::default();
        for unit in &units {
            if unit.is_own {
                sources.add_crate(&unit.ir.with_extension("d"), unit.is_selected)?;
            }
            let has_places = ir::read(&unit.ir, &mut graph, unit.is_own.then_some(&sources))
                .with_context(|| format!("cannot read {}", unit.ir.display()))?;
            ensure!(
                has_places || !unit.is_selected,
                "the code of `{}` has no source places, so it cannot be audited: drop the flags that change debug information",
                unit.name
            );
        }
        vouches.extend(vouch::in_comments(&sources)?);
        let names = |keep: fn(&build::Unit) -> bool| {
            units.iter().filter(|unit| keep(unit)).map(|unit| unit.name.clone()).collect()
        };
        Ok(Self {
            graph,
            sources,
            vouches,
            allows_logging: !options.audit_logging,
            own: names(|unit| unit.is_own),
            selected: names(|unit| unit.is_selected),
        })
    }
}
