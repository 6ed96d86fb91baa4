//! Programs that must not compile. Each has one mistake, and a twin in `fixed/` that runs.
//!
//! After a change to a message, run with `TRYBUILD=overwrite` and read every `.stderr` that changed.
#![cfg(all(feature = "async", feature = "continuations", feature = "parallel"))]

use std::fs;
use std::path::{Path, PathBuf};

const MAX_LINES: usize = 25;

/// The cases whose message rustc decides alone. `docs/errors.md` explains each.
const UNSTEERED: &[&str] = &[
    "async_step_in_counter",
    "callback_returns_plain_value",
    "closure_outlives_body",
    "cost_over_budget",
    "cost_with_leading_zeros",
    "counter_with_effects",
    "graded_step_performed",
    "fork_arm_in_wrong_state",
    "handler_is_not_send",
    "large_cost_over_budget",
    "loop_without_bound",
    "missing_attribute",
    "ordinary_finally",
    "perform_moved_by_macro",
    "shared_handler_is_not_sync",
    "type_has_no_key",
    "unhandled_in_adapter",
];

fn entries(directory: &Path) -> impl Iterator<Item = PathBuf> + use<> {
    fs::read_dir(directory).unwrap().map(|entry| entry.unwrap().path())
}

fn cases() -> Vec<PathBuf> {
    let files = entries(Path::new("tests/ui")).flat_map(|topic| entries(&topic));
    let cases: Vec<PathBuf> = files.filter(|file| file.extension().is_some_and(|ending| ending == "rs")).collect();
    assert!(!cases.is_empty());
    cases
}

#[test]
fn mistakes_are_rejected() {
    trybuild::TestCases::new().compile_fail("tests/ui/*/*.rs");
}

fn twin(case: &Path) -> PathBuf {
    case.with_file_name("fixed").join(case.file_name().unwrap())
}

/// They are modules of one program, because linking each would take a minute.
#[test]
fn twins_compile_and_run() {
    let (mut modules, mut calls) = (String::new(), String::new());
    for (number, case) in cases().iter().enumerate() {
        let source = fs::read_to_string(twin(case)).unwrap();
        modules += &format!("mod twin{number} {{ // {}\n{source}\npub fn run_twin() {{ main() }} }}\n", case.display());
        calls += &format!("twin{number}::run_twin();\n");
    }
    let program = Path::new(env!("CARGO_TARGET_TMPDIR")).join("twins.rs");
    fs::write(&program, format!("{modules}fn main() {{\n{calls}}}\n")).unwrap();
    trybuild::TestCases::new().pass(program);
}

#[test]
fn every_case_has_a_twin() {
    for case in cases() {
        assert_ne!(fs::read(&case).unwrap(), fs::read(twin(&case)).unwrap(), "{}", case.display());
    }
}

#[test]
fn a_mistake_gives_one_short_error_in_the_users_words() {
    for case in cases() {
        let message = fs::read_to_string(case.with_extension("stderr")).unwrap();
        let errors = message.lines().filter(|line| line.starts_with("error")).count();
        let first_place = message.lines().find(|line| line.trim_start().starts_with("-->")).unwrap();
        assert!(first_place.contains("tests/ui"), "{} is reported in the library", case.display());
        let is_clear = errors == 1
            && message.lines().count() <= MAX_LINES
            && !["UInt", "UTerm", "__env", "__hole", "__value"].iter().any(|noise| message.contains(noise));
        let is_excused = UNSTEERED.iter().any(|name| case.file_stem().unwrap() == *name);
        assert!(is_clear != is_excused, "{}: clear is {is_clear}, excused is {is_excused}", case.display());
    }
}
