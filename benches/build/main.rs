//! Build time, as ratios in the same run: `cargo bench -p benchmarks --bench build -- [WORD]..`
//!
//! It times cargo on generated crates, without incremental compilation, and in the dev profile but for the waiting service.

mod application;
#[path = "../../tests/limits/programs.rs"]
mod programs;
#[path = "../shared/report.rs"]
mod report;
#[path = "../../tests/limits/service.rs"]
mod service;
mod twin;
mod waiting;

use application::{Lists, Returns};
use report::{Report, median};
use std::cell::Cell;
use std::io;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Instant;

const LIBRARY: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/..");
const ROUNDS: usize = 5;
/// After this many seconds a row gets no further round.
const PATIENCE: f64 = 60.0;

const HELLO_GRADED: &str = "use graded::prelude::*;
#[effect] trait Say { fn say(text: &'static str); }
#[effectful(Say)] fn hello() { Say::say(\"hello\").perform() }
struct Print;
#[handler] impl SayHandler for Print { fn say(&mut self, text: &'static str) { println!(\"{text}\") } }
fn main() { hello().handle(Say, Print).run() }";

const HELLO_COROPHAGE: &str = "use corophage::prelude::*;
#[effect(())] struct Say(&'static str);
#[effectful(Say)] fn hello() { yield_!(Say(\"hello\")) }
fn main() { hello().handle(|Say(text)| { println!(\"{text}\"); Control::resume(()) }).run_sync().unwrap() }";

/// A generated crate with one dependency, or none.
struct Package(PathBuf);

impl Package {
    fn new(name: &str, dependency: &str) -> io::Result<Self> {
        let directory = Path::new(env!("CARGO_TARGET_TMPDIR")).join("build-bench").join(name);
        std::fs::create_dir_all(directory.join("src"))?;
        let manifest =
            format!("[package]\nname = \"subject\"\nedition = \"2024\"\n[dependencies]\n{dependency}\n[workspace]\n");
        std::fs::write(directory.join("Cargo.toml"), manifest)?;
        Ok(Self(directory))
    }

    /// How many seconds `cargo ACTION` takes on `source`.
    fn time(&self, action: &str, source: &str) -> io::Result<f64> {
        self.time_with(action, source, false)
    }

    fn time_with(&self, action: &str, source: &str, is_incremental: bool) -> io::Result<f64> {
        let (flag, target) = if is_incremental { ("1", "incremental") } else { ("0", "target") };
        std::fs::write(self.0.join("src/main.rs"), source)?;
        let mut cargo = Command::new(env!("CARGO"));
        cargo.args(action.split(' ')).args(["--quiet", "--offline"]).current_dir(&self.0);
        cargo.env("CARGO_INCREMENTAL", flag).env("CARGO_TARGET_DIR", self.0.join(target));
        let start = Instant::now();
        if cargo.status()?.success() {
            Ok(start.elapsed().as_secs_f64())
        } else {
            Err(io::Error::other("cargo failed"))
        }
    }

    fn time_clean_build(&self, source: &str) -> io::Result<f64> {
        self.time("clean", source)?;
        self.time("build", source)
    }
}

/// Prints one row: the medians of two jobs that are run in alternation, after one run each to warm up.
fn compare(report: &Report, [name, baseline]: [&str; 2], jobs: [&dyn Fn() -> io::Result<f64>; 2]) -> io::Result<()> {
    if !report.wants(name) {
        return Ok(());
    }
    let mut rounds: Vec<[f64; 2]> = Vec::new();
    while rounds.len() < 2 || (rounds.len() <= ROUNDS && rounds.iter().flatten().sum::<f64>() < PATIENCE) {
        rounds.push([jobs[0]()?, jobs[1]()?]);
    }
    let [ours, theirs] = [0, 1].map(|side| median(rounds[1..].iter().map(|round| round[side]).collect()));
    println!("| {name} | {baseline} | {ours:.2} s | {theirs:.2} s | {:.2} |", ours / theirs);
    Ok(())
}

/// Times the interpreter example, beside a program of one function.
fn interpreter(report: &Report, package: &Package) -> io::Result<()> {
    let (example, edits) = (Path::new(env!("CARGO_MANIFEST_DIR")).join("../examples/interpreter"), Cell::new(0));
    let main = std::fs::read_to_string(example.join("main.rs"))?;
    let edited = |action: &str, is_incremental: bool| {
        for file in ["evaluate.rs", "lexer.rs", "parser.rs", "syntax.rs", "value.rs"] {
            let text = std::fs::read_to_string(example.join(file))?;
            std::fs::write(
                package.0.join("src").join(file),
                text.replace("calls are nested", &format!("{} calls are nested", edits.get())),
            )?;
        }
        edits.set(edits.get() + 1);
        package.time_with(action, &main, is_incremental)
    };
    compare(
        report,
        ["check the interpreter", "hello-world"],
        [&|| edited("check", false), &|| package.time("check", HELLO_GRADED)],
    )?;
    compare(
        report,
        ["rebuild the interpreter after an edit", "without incremental compilation"],
        [&|| edited("build", true), &|| edited("build", false)],
    )
}

/// Times the generated service, beside its twin and beside half of itself.
fn services(report: &Report, graded: &Package) -> io::Result<()> {
    let (twin, edits) = (Package::new("async-trait", "async-trait = \"0.1\"")?, Cell::new(0));
    waiting::compare_with_twin(report, graded, &twin)?;
    let time = |package: &Package, style: &service::Style, action: &str, size: usize, is_incremental: bool| {
        edits.set(edits.get() + 1);
        package.time_with(action, &service::source(style, size, edits.get()), is_incremental)
    };
    for (name, style, action, is_incremental) in [
        ("check a service of 40 effects", &service::GRADED, "check", false),
        ("build that service", &service::GRADED, "build", false),
        ("rebuild that service after an edit", &service::GRADED, "build", true),
        ("check it with shared effects", &service::SHARED, "check", false),
        ("build it with shared effects", &service::SHARED, "build", false),
    ] {
        let ours = || time(graded, style, action, 40, is_incremental);
        compare(
            report,
            [name, "async-trait"],
            [&ours, &|| time(&twin, &twin::ASYNC_TRAIT, action, 40, is_incremental)],
        )?;
    }
    let [whole, half] = [40, 20].map(|size| move || time(graded, &service::GRADED, "build", size, false));
    compare(report, ["build twice the service", "one of 20 effects"], [&whole, &half])
}

fn main() -> io::Result<()> {
    let report = Report::from_arguments();
    if !report.measures {
        return Ok(());
    }
    let graded = Package::new("graded", &format!("graded = {{ path = {LIBRARY:?} }}"))?;
    let with_async = Package::new("async", &format!("graded = {{ path = {LIBRARY:?}, features = ['async'] }}"))?;
    let corophage = Package::new("corophage", "corophage = \"0.7\"")?;
    let plain = Package::new("plain", "")?;

    services(&report, &with_async)?;
    for programs::Scale { name, size, source } in programs::SCALES {
        let graded = if name.contains("async") { &with_async } else { &graded };
        let (full, quarter) = (source(size), source(size / 4));
        let names = [format!("build {size} {name}"), format!("{} of them", size / 4)];
        compare(
            &report,
            [&names[0], &names[1]],
            [&|| graded.time("build", &full), &|| graded.time("build", &quarter)],
        )?;
    }
    for (name, lists, returns) in [
        ("check 300 functions, each with its own list", Lists::Distinct, Returns::Number),
        ("check 300 functions that share 20 lists", Lists::Shared, Returns::Number),
        ("check the same, with `?` in each", Lists::Shared, Returns::Result),
    ] {
        let check = |package: &Package, style| package.time("check", &application::source(style, lists, returns));
        let ours = || check(&graded, &application::GRADED);
        compare(&report, [name, "handlers passed by hand"], [&ours, &|| check(&plain, &application::BY_HAND)])?;
        compare(&report, [name, "corophage"], [&ours, &|| check(&corophage, &application::COROPHAGE)])?;
    }
    interpreter(&report, &graded)?;
    compare(
        &report,
        ["clean build of hello-world", "corophage"],
        [&|| graded.time_clean_build(HELLO_GRADED), &|| corophage.time_clean_build(HELLO_COROPHAGE)],
    )
}
