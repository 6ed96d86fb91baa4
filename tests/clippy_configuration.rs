//! `docs/clippy/clippy.toml`, as a user's crate sees it.

#[path = "shared/crates.rs"]
mod crates;

/// Each line that must be flagged names the advice that it gets.
const PROGRAM: &str = r#"
use graded::os::{Console, FileRead, Real, WithIo};
use graded::prelude::*;
use std::fs::read_to_string as slurp;

fn helper() -> bool {
    std::env::var("HOME").is_ok() // Environment::var
}

#[effectful]
fn untracked() {
    let _ = slurp("notes"); // FileRead::read_to_string
    println!("{}", helper()); // Console::println
    let _ = std::process::Command::new("ls"); // Process::run
}

#[allow(dead_code)]
fn past_the_handler(file: &mut graded::os::Writer) {
    let _ = file.write_untracked(b"text"); // FileWrite::write
}

#[effectful(Console, FileRead)]
fn tracked() -> std::io::Result<()> {
    Console::println(&FileRead::read_to_string("notes").perform()?).perform()
}

fn main() -> std::io::Result<()> {
    untracked().then(tracked()).with_io(Real::new()).run()
}
"#;

#[test]
fn untracked_calls_are_pointed_to_tracked_ones() {
    let files = [("src/main.rs", PROGRAM), ("clippy.toml", include_str!("../docs/clippy/clippy.toml"))];
    let output = crates::cargo("clippy", "linted", "", &files).output().unwrap();
    let report = String::from_utf8(output.stderr).unwrap();
    assert!(output.status.success(), "{report}");

    let warnings: Vec<&str> = report.split("warning: ").skip(1).collect();
    let expected = PROGRAM.lines().zip(1..).filter_map(|(line, number)| Some((line.split_once("// ")?.1, number)));
    for (advice, number) in expected.clone() {
        let (place, note) = (format!("main.rs:{number}:"), format!("note: use graded::os::{advice}\n"));
        assert!(
            warnings.iter().any(|warning| warning.contains(&place) && warning.contains(&note)),
            "{advice}\n{report}"
        );
    }
    // Neither the tracked calls nor a misspelt path in the configuration adds one.
    assert_eq!(warnings.len(), expected.count(), "{report}");
}
