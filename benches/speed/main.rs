//! Run-time cost, as ratios to a baseline in the same run:
//! `cargo bench --all-features --bench speed -- [WORD]..` measures the rows whose name has a word.

mod basics;
mod depth;
mod handlers;
mod harness;
mod library;
#[cfg(feature = "continuations")]
mod pausing;
mod peer;
#[path = "../shared/report.rs"]
mod report;
mod suite;
#[cfg(feature = "async")]
mod tasks;

#[path = "../../examples/suite"]
mod programs {
    pub mod common;
    pub mod direct;
    pub mod multi_shot;
    #[cfg(feature = "continuations")]
    pub mod one_shot;
}

#[path = "../../examples/wc"]
#[allow(dead_code, reason = "only the counting loop is timed")]
mod wc {
    pub mod counts;
    pub mod program;
}

fn main() {
    let report = report::Report::from_arguments();
    basics::run(&report);
    handlers::run(&report);
    library::run(&report);
    suite::run(&report);
    #[cfg(feature = "continuations")]
    pausing::run(&report);
    #[cfg(feature = "async")]
    tasks::run(&report);
    depth::run(&report);
    if !cfg!(all(feature = "async", feature = "continuations", feature = "parallel")) {
        eprintln!("Pass --all-features for the rows on continuations, async and parallel work.");
    }
}
