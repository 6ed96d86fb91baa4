//! `cargo graded`: what a function's compiled code can reach, set against the effects that it declares.
//!
//! `program` builds the workspace as unoptimised LLVM IR and reads that as a graph of symbols. `analysis` finds what
//! each symbol can reach. `check` and `infer` turn that into reports.

mod analysis;
mod arguments;
mod check;
mod dependencies;
mod infer;
mod program;
mod report;
mod verdict;

use anstream::ColorChoice;
use anyhow::Result;
use arguments::{Cargo, Task};
use clap::Parser;
use std::io::ErrorKind;
use std::process::ExitCode;

const COULD_NOT_RUN: u8 = 2;

fn run() -> Result<ExitCode> {
    if let Some(status) = program::wrapper::run_if_asked()? {
        return Ok(status);
    }
    let Cargo::Graded(task) = Cargo::parse();
    let (Task::Check { options, .. } | Task::Infer { options, .. }) = &task;
    match options.color.as_deref() {
        Some("always") => ColorChoice::Always.write_global(),
        Some("never") => ColorChoice::Never.write_global(),
        _ => {}
    }
    let is_clean = match &task {
        Task::Check { options, deny_unaudited } => check::run(options, *deny_unaudited)?,
        Task::Infer { options, by_dependency: false } => infer::run(options).map(|()| true)?,
        Task::Infer { options, by_dependency: true } => dependencies::run(options).map(|()| true)?,
    };
    Ok(if is_clean { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}

fn main() -> ExitCode {
    run().unwrap_or_else(|error| {
        if error.downcast_ref::<std::io::Error>().is_none_or(|error| error.kind() != ErrorKind::BrokenPipe) {
            eprintln!("error: {error:#}");
        }
        ExitCode::from(COULD_NOT_RUN)
    })
}
