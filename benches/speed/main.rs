//! Run-time cost, as ratios to a baseline in the same run:
//! `cargo bench -p benchmarks --bench speed -- [WORD]..` measures the rows whose name has a word.

mod basics;
mod children;
mod depth;
mod files;
mod handlers;
mod harness;
mod interpreter;
mod library;
mod pausing;
mod peer;
#[path = "../shared/report.rs"]
mod report;
mod suite;
mod tasks;

#[path = "../../examples/suite"]
mod programs {
    pub mod common;
    pub mod direct;
    pub mod multi_shot;
    pub mod one_shot;
}

#[path = "../../examples/wc"]
#[allow(dead_code, reason = "only the counting loop is timed")]
mod wc {
    pub mod counts;
    pub mod program;
}

#[path = "../../examples/interpreter"]
#[allow(dead_code, reason = "the script is a constant, and has no errors")]
mod language {
    pub mod evaluate;
    pub mod lexer;
    pub mod parser;
    pub mod syntax;
    pub mod value;
}
use language::{evaluate, lexer, parser, syntax, value};

fn main() {
    let report = report::Report::from_arguments();
    basics::run(&report);
    handlers::run(&report);
    interpreter::run(&report);
    library::run(&report);
    suite::run(&report);
    pausing::run(&report);
    tasks::run(&report);
    children::run(&report);
    files::run(&report).expect("a temporary directory can be used");
    depth::run(&report);
}
