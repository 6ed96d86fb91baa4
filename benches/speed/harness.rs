//! Times two versions of one job in alternation, and prints their ratio.

use crate::report::{Report, median};
use std::fmt::Debug;
use std::hint::black_box;
use std::time::Instant;

/// Samples per side. The median is reported.
const ROUNDS: usize = 15;

impl Report {
    /// Prints one row. Each closure does `units` units of work, and both must give the same answer.
    pub fn compare<A: PartialEq + Debug>(
        &self,
        [name, baseline_name]: [&str; 2],
        units: u64,
        mut graded: impl FnMut() -> A,
        mut baseline: impl FnMut() -> A,
    ) {
        if !self.wants(name) {
            return;
        }
        if std::env::var_os("COUNT").is_some() {
            counted(&mut graded);
            return println!("{units} {name}, beside {baseline_name}");
        }
        assert_eq!(graded(), baseline(), "{name}: the two sides disagree");
        let (ours, theirs): (Vec<f64>, Vec<f64>) =
            (0..ROUNDS).map(|_| (time(&mut graded), time(&mut baseline))).unzip();
        let [ours, theirs] = [ours, theirs].map(|samples| median(samples) * 1e9 / units as f64);
        let ratio =
            if ours < theirs / 2.0 { format!("1/{:.1}", theirs / ours) } else { format!("{:.2}", ours / theirs) };
        println!("| {name} | {baseline_name} | {} | {} | {ratio} |", duration(ours), duration(theirs));
    }
}

fn duration(nanoseconds: f64) -> String {
    if nanoseconds < 1e4 { format!("{nanoseconds:.2} ns") } else { format!("{:.2} ms", nanoseconds / 1e6) }
}

#[inline(never)]
fn time<A>(job: &mut dyn FnMut() -> A) -> f64 {
    let start = Instant::now();
    black_box(job());
    start.elapsed().as_secs_f64()
}

/// `benches/count` has callgrind count the instructions of each call to this.
#[inline(never)]
fn counted<A>(job: &mut dyn FnMut() -> A) {
    black_box(job());
}
