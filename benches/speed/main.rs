//! Run-time cost, as ratios to a baseline in the same run: `cargo bench --all-features --bench speed [FILTER]`.

mod basics;
mod harness;

fn main() {
    let report = harness::Report::from_arguments();
    basics::run(&report);
}
