//! The sizes that `docs/limits.md` promises build and run at the default recursion limit.

#[path = "../shared/crates.rs"]
mod crates;
mod programs;
mod service;

use std::process::Command;
use std::time::{Duration, Instant};

/// Several times what the slowest program takes. A cost that doubles with each part takes for ever.
const PATIENCE: Duration = Duration::from_secs(300);

fn builds_and_runs(name: &str, source: &str) -> bool {
    let binary = format!("largest_{}", name.replace(|letter: char| !letter.is_alphabetic(), "_"));
    let mut cargo = crates::cargo("build", &binary, "features = ['async']", &[("src/main.rs", source)]);
    let (mut build, start) = (cargo.spawn().unwrap(), Instant::now());
    while build.try_wait().unwrap().is_none() {
        if start.elapsed() > PATIENCE {
            build.kill().unwrap();
        }
        std::thread::sleep(Duration::from_millis(50));
    }
    build.wait().unwrap().success()
        && Command::new(crates::target().join("debug").join(binary)).status().unwrap().success()
}

#[test]
fn the_largest_programs_build_and_run() {
    let services = [("service", &service::GRADED), ("shared service", &service::SHARED)];
    let programs = programs::SCALES.iter().map(|scale| (scale.name, (scale.source)(scale.size)));
    let programs = programs.chain(services.map(|(name, style)| (name, service::source(style, 40, 0))));
    let failed: Vec<&str> =
        programs.filter(|(name, source)| !builds_and_runs(name, source)).map(|(name, _)| name).collect();
    assert!(failed.is_empty(), "{failed:?}");
}
