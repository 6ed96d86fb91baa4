//! The sizes that `docs/limits.md` promises build and run at the default recursion limit.

mod programs;

#[test]
fn the_largest_programs_build_and_run() {
    let cases = trybuild::TestCases::new();
    for programs::Scale { name, size, source } in programs::SCALES {
        if name.contains("async") && !cfg!(feature = "async") {
            continue;
        }
        let file_name = name.replace(|letter: char| !letter.is_alphabetic(), "_");
        let path = format!("{}/{file_name}.rs", env!("CARGO_TARGET_TMPDIR"));
        std::fs::write(&path, source(size)).unwrap();
        cases.pass(path);
    }
}
