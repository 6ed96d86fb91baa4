//! Runs the command on small workspaces.

use serde_json::Value;
use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};

const BODIES: &str = include_str!("fixtures/bodies.rs");

struct Workspace(PathBuf);

impl Workspace {
    /// A package `sample` with these files. `manifest` follows its `[dependencies]`.
    fn new(name: &str, manifest: &str, files: &[(&str, &str)]) -> Self {
        let workspace = Self(Path::new(env!("CARGO_TARGET_TMPDIR")).join("audit é").join(name).join("sample"));
        let package = "[package]\nname = \"sample\"\nedition = \"2024\"\n[workspace]\n[dependencies]\n";
        workspace.write("Cargo.toml", &format!("{package}{manifest}"));
        files.iter().for_each(|(path, text)| workspace.write(path, text));
        workspace
    }

    fn write(&self, path: &str, text: &str) {
        let path = self.0.join(path);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }

    fn command(&self, arguments: &[&str]) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_cargo-graded"));
        command.arg("graded").args(arguments).arg("--offline").current_dir(&self.0).env_remove("CARGO_TARGET_DIR");
        command
    }

    fn run(&self, arguments: &[&str]) -> Output {
        self.command(arguments).output().unwrap()
    }

    /// The message of a run that could not finish.
    fn failure(&self, arguments: &[&str]) -> String {
        let output = self.run(arguments);
        assert_eq!(output.status.code(), Some(2));
        String::from_utf8(output.stderr).unwrap()
    }
}

fn objects(output: &Output) -> Vec<Value> {
    assert_ne!(output.status.code(), Some(2), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8_lossy(&output.stdout).lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

fn attributes(output: &Output) -> Vec<String> {
    let inferred = objects(output).into_iter().filter(|object| object["level"] == "info");
    inferred
        .map(|object| format!("{} {}", object["function"].as_str().unwrap(), object["attribute"].as_str().unwrap()))
        .collect()
}

/// One workspace serves all the checks, since each would have to build the library again.
#[test]
fn check_reports_what_the_fixture_marks_and_nothing_else() {
    let library = Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap();
    let manifest = format!(
        "graded = {{ path = {library:?}, features = ['async', 'continuations', 'parallel'] }}\n\
         dependency.path = '../dependency'\n\
         tokio = {{ version = '1', features = ['fs', 'io-util', 'macros', 'net', 'rt', 'sync', 'time'] }}\n\
         tracing = {{ version = '0.1', default-features = false, features = ['std'] }}\n\
         [package.metadata.graded.vouch]\n'dependency::trace' = 'only logs'\n"
    );
    let dependency = [
        ("../dependency/Cargo.toml", "[package]\nname = 'dependency'\nedition = '2024'\n[workspace]\n"),
        ("../dependency/src/lib.rs", include_str!("fixtures/dependency.rs")),
    ];
    let workspace = Workspace::new("check", &manifest, &dependency);
    workspace.write("src/lib.rs", BODIES);

    let output = workspace.run(&["check", "--message-format", "json"]);
    let objects = objects(&output);
    let describe = |object: &Value| {
        Some(format!("{} {} {}", object["line"].as_u64()?, object["level"].as_str()?, object["kind"].as_str()?))
    };
    let found: BTreeSet<String> = objects.iter().filter_map(describe).collect();
    let marks = (1..)
        .zip(BODIES.lines())
        .skip(1)
        .flat_map(|(line, text)| text.split("//~").skip(1).map(move |mark| format!("{line} {}", mark.trim())));
    let marked: BTreeSet<String> = marks.collect();
    let (missed, accused): (Vec<_>, Vec<_>) =
        (marked.difference(&found).collect(), found.difference(&marked).collect());
    assert!(missed.is_empty() && accused.is_empty(), "missed {missed:?}, accused {accused:?}");
    assert_eq!(output.status.code(), Some(1));
    let vouched: Vec<_> =
        objects.iter().filter(|object| object["used"] == true).map(|object| &object["reason"]).collect();
    assert_eq!(vouched, ["only logs", "a debugging aid"]);
    let about =
        |name: &str| objects.iter().find(|object| object["function"].as_str().unwrap().ends_with(name)).unwrap();
    assert_eq!(about("::prints")["callers"], serde_json::json!(["sample::handlers::only_calls_what_is_reported"]));
    assert_eq!(about("::leaf")["callers"], serde_json::json!(["sample::never_proved::runs_it_through_a_combinator"]));
    assert_eq!(about("Greeting>::greet")["kind"], "console");
    assert_eq!(objects.iter().filter(|object| object["level"] == "assumed").count(), 1);
    let strict = workspace.run(&["check", "--audit-logging"]).stdout;
    assert!(String::from_utf8(strict).unwrap().contains("`sample::no_alarm::logs` uses a dependency's mutable static"));
    let summary = String::from_utf8(workspace.run(&["infer", "--by-dependency"]).stdout).unwrap();
    let expected = "dependency: dependency-static, hardware, processes\ntokio: clock, files, network, threads\n";
    assert_eq!(
        summary.lines().filter(|line| !line.starts_with("graded")).collect::<Vec<_>>(),
        Vec::from_iter(expected.lines())
    );

    workspace.write(
        "src/lib.rs",
        "fn size() { _ = std::fs::read(\"é\"); }\r\n#[graded::effectful]\r\npub fn f() {\r\n    size();\r\n    size();\r\n}\r\n",
    );
    let output = workspace.run(&["check"]);
    let text = String::from_utf8(output.stdout).unwrap();
    assert!(
        text.starts_with(
            "error: `sample::f` reaches the file system, and does not declare `Os`\n --> src/lib.rs:4:5\n"
        ),
        "{text}"
    );
    assert_eq!(text.matches("^^^^^^^\n").count(), 2, "{text}");
    assert!(text.contains("-> sample::size\n") && text.ends_with("0 proved, 1 failed, 0 not audited\n"), "{text}");
    assert_eq!(String::from_utf8(output.stderr).unwrap().matches("Compiling").count(), 1);

    workspace.write("src/lib.rs", "#[graded::effectful] pub fn f() {}\n#[graded::effectful] pub fn g<T>() {}\n");
    let output = workspace.run(&["check"]);
    assert!(output.status.success() && output.stdout.ends_with(b"1 proved, 0 failed, 1 not audited\n"));
    assert_eq!(workspace.run(&["check", "--deny-unaudited"]).status.code(), Some(1));
    workspace.write("examples/uses.rs", "fn main() { graded::Computation::run(sample::g::<u8>()) }");
    assert!(workspace.run(&["check", "--deny-unaudited", "--all-targets"]).status.success());
}

#[test]
fn infer_lists_the_functions_of_a_plain_program_from_the_leaves_up() {
    let main = "static mut RUNS: u8 = 0;
        fn main() { run(); }
        fn run() { unsafe { RUNS = 1 }; load().map(|text| std::fs::write(\"y\", text)); }
        fn load() -> Option<String> { std::fs::read_to_string(\"x\").ok() }
        fn third(items: &[u8]) -> u8 { items[2] }
        fn same(n: u8) -> u8 { n } fn r#loop() { println!() }
        async fn later() { println!(); _ = std::net::UdpSocket::bind(\"\"); }
        struct Loud;
        impl Drop for Loud { fn drop(&mut self) { eprintln!() } }
        fn drops(_: Loud) {}";
    let workspace = Workspace::new("infer", "", &[("src/main.rs", main)]);
    let expected = [
        "sample::load #[effectful(FileRead)]",
        "sample::run #[effectful(FileRead, FileWrite, Mut)]",
        "sample::third #[effectful(explicit(Hlt))]",
        "sample::same #[effectful(explicit())]",
        "sample::loop #[effectful(Console)]",
        "sample::later #[effectful(Console, Os)]",
        "sample::drops #[effectful(Os)]",
    ];
    assert_eq!(attributes(&workspace.run(&["infer", "--message-format", "json"])), expected);
    let text = String::from_utf8(workspace.run(&["infer"]).stdout).unwrap();
    assert!(text.contains("    line 3: std::fs::write -> FileWrite::write_all\n"), "{text}");
}

#[test]
fn no_way_of_building_changes_an_answer() {
    let library = "pub fn shipped() { if !cfg!(debug_assertions) { println!() } }\npub fn pure() {}";
    let manifest = "[profile.ship]\ninherits = 'release'\nlto = true\n";
    let workspace = Workspace::new("builds", manifest, &[("src/lib.rs", library)]);
    for (configuration, flags, shipped) in [
        ("", &[][..], "explicit()"),
        ("", &["--release"], "Console"),
        ("build-dir = 'elsewhere'", &["--profile", "ship", "-j", "1"], "Console"),
        ("rustflags = ['-C', 'instrument-coverage', '--remap-path-prefix=src=/far']", &[], "explicit()"),
    ] {
        workspace.write(".cargo/config.toml", &format!("[build]\n{configuration}"));
        let inferred = attributes(&workspace.run(&[&["infer", "--message-format", "json"], flags].concat()));
        assert_eq!(
            inferred,
            [&format!("sample::shipped #[effectful({shipped})]"), "sample::pure #[effectful(explicit())]"]
        );
    }
    workspace.write(".cargo/config.toml", "[build]\ntarget = 'sparc64-unknown-netbsd'");
    assert!(workspace.failure(&["check"]).contains("sparc64-unknown-netbsd"));
}

#[test]
fn features_and_the_users_own_flags_apply_and_earlier_builds_do_not() {
    let library = "pub fn f() { #[cfg(feature = \"loud\")] println!(); #[cfg(mine)] let _ = Box::new(1); }";
    let workspace = Workspace::new("flags", "[features]\nloud = []\n", &[("src/lib.rs", library)]);
    let infer = ["infer", "--message-format", "json"];
    let run = |command: &mut Command| attributes(&command.output().unwrap());
    assert_eq!(run(workspace.command(&infer).args(["--features", "loud"])), ["sample::f #[effectful(Console)]"]);
    assert_eq!(run(&mut workspace.command(&infer)), ["sample::f #[effectful(explicit())]"]);
    assert_eq!(
        run(workspace.command(&infer).env("RUSTFLAGS", "--cfg mine")),
        ["sample::f #[effectful(explicit(Alloc))]"]
    );
}

#[test]
fn a_run_that_cannot_finish_names_the_cause() {
    let workspace = Workspace::new("failures", "", &[("src/lib.rs", "pub fn f() -> u8 { missing }")]);
    assert!(workspace.failure(&["check"]).contains("cannot find value `missing`"));
    assert!(workspace.failure(&["check", "-p", "other"]).contains("`other` is not a package"));
    assert!(workspace.failure(&["check", "--manifest-path", "none/Cargo.toml"]).contains("does not exist"));
    workspace.write("src/lib.rs", "pub fn f() {\n// graded: vouch\n}");
    assert!(workspace.failure(&["check"]).contains("src/lib.rs:2: a vouch needs a reason"));
    let workspace = Workspace::new("macros", "[lib]\nproc-macro = true\n", &[("src/lib.rs", "")]);
    assert!(workspace.failure(&["check"]).contains("`sample` is a proc-macro crate"));
    assert!(Workspace::new("empty", "", &[("src/lib.rs", "")]).failure(&["check", "--examples"]).contains("no code"));
    let workspace = Workspace::new("failures", "[package.metadata.graded.vouch]\nlibc = true\n", &[]);
    assert!(workspace.failure(&["check"]).contains("the vouch for `libc` needs a reason"));
}
