//! The sizes that `docs/limits.md` promises build and run at the default recursion limit.

#[path = "../shared/crates.rs"]
mod crates;
mod programs;

use std::process::Command;

#[test]
fn the_largest_programs_build_and_run() {
    let names = programs::SCALES.map(|scale| scale.name.replace(|letter: char| !letter.is_alphabetic(), "_"));
    let paths = names.each_ref().map(|name| format!("src/bin/{name}.rs"));
    let sources = programs::SCALES.map(|scale| (scale.source)(scale.size));
    let files: Vec<(&str, &str)> = paths.iter().zip(&sources).map(|(path, source)| (&**path, &**source)).collect();
    assert!(crates::cargo("build", "largest", "features = ['async']", &files).status().unwrap().success());
    for name in names {
        assert!(Command::new(crates::target().join("debug").join(&name)).status().unwrap().success(), "{name}");
    }
}
