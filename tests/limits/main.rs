//! The sizes that `docs/limits.md` promises build and run at the default recursion limit.

#[path = "../shared/crates.rs"]
mod crates;
mod programs;
mod service;

use std::process::Command;
use std::time::{Duration, Instant};

/// Several times what the slowest program takes. A cost that doubles with each part takes for ever.
const PATIENCE: Duration = Duration::from_secs(300);

fn builds_and_runs(name: &str, source: &str) {
    let binary = format!("largest_{}", name.replace(|letter: char| !letter.is_alphabetic(), "_"));
    let mut cargo = crates::cargo("build", &binary, "features = ['async']", &[("src/main.rs", source)]);
    let (mut build, start) = (cargo.spawn().unwrap(), Instant::now());
    while build.try_wait().unwrap().is_none() {
        if start.elapsed() > PATIENCE {
            build.kill().unwrap();
        }
        std::thread::sleep(Duration::from_millis(50));
    }
    assert!(build.wait().unwrap().success(), "{name}: no build after {:?}", start.elapsed());
    assert!(Command::new(crates::target().join("debug").join(binary)).status().unwrap().success(), "{name}");
}

#[test]
fn the_largest_programs_build_and_run() {
    for scale in programs::SCALES {
        builds_and_runs(scale.name, &(scale.source)(scale.size));
    }
    builds_and_runs("service", &service::source(&service::GRADED, 40, 0));
    builds_and_runs("shared service", &service::source(&service::SHARED, 40, 0));
}
