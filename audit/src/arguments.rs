//! The command line.

use clap::{Args, Parser, Subcommand, ValueEnum};
use std::ffi::OsString;
use std::path::PathBuf;

#[derive(Parser)]
#[command(name = "cargo", bin_name = "cargo")]
pub enum Cargo {
    /// Follow what functions can reach in their compiled code
    #[command(subcommand, version)]
    Graded(Task),
}

#[derive(Subcommand)]
pub enum Task {
    /// Check that no effectful function does more than it declares
    Check {
        #[command(flatten)]
        options: Options,
        /// Fail if a function could not be audited
        #[arg(long)]
        deny_unaudited: bool,
    },
    /// Print what each function of any crate reaches, and the attribute that fits
    Infer {
        #[command(flatten)]
        options: Options,
        /// Print only which dependency brings which kind of effect
        #[arg(long)]
        by_dependency: bool,
    },
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Format {
    Human,
    /// One object a line
    Json,
}

#[derive(Args)]
pub struct Options {
    /// How to print findings
    #[arg(long, value_name = "FORMAT", default_value = "human")]
    pub message_format: Format,
    /// Path to Cargo.toml
    #[arg(long, value_name = "PATH")]
    pub manifest_path: Option<PathBuf>,
    /// Package to audit
    #[arg(short, long, value_name = "NAME")]
    pub package: Vec<String>,
    /// Audit every package of the workspace
    #[arg(long)]
    pub workspace: bool,
    /// With --workspace, leave this package out
    #[arg(long, value_name = "NAME", requires = "workspace")]
    pub exclude: Vec<String>,
    /// Features to turn on
    #[arg(short = 'F', long)]
    pub features: Vec<String>,
    /// Turn on every feature
    #[arg(long)]
    pub all_features: bool,
    /// Leave the default features off
    #[arg(long)]
    pub no_default_features: bool,
    /// Audit the library
    #[arg(long)]
    pub lib: bool,
    /// Audit the binaries
    #[arg(long)]
    pub bins: bool,
    /// Audit this binary
    #[arg(long, value_name = "NAME")]
    pub bin: Vec<String>,
    /// Audit the examples
    #[arg(long)]
    pub examples: bool,
    /// Audit this example
    #[arg(long, value_name = "NAME")]
    pub example: Vec<String>,
    /// Audit the tests
    #[arg(long)]
    pub tests: bool,
    /// Audit this test
    #[arg(long, value_name = "NAME")]
    pub test: Vec<String>,
    /// Audit the benchmarks
    #[arg(long)]
    pub benches: bool,
    /// Audit this benchmark
    #[arg(long, value_name = "NAME")]
    pub bench: Vec<String>,
    /// Audit tests, examples and benchmarks too, which may instantiate more generic functions
    #[arg(long)]
    pub all_targets: bool,
    /// Build for this target, and not for the host
    #[arg(long, value_name = "TRIPLE")]
    pub target: Option<String>,
    /// Audit the release build
    #[arg(short, long, conflicts_with = "profile")]
    pub release: bool,
    /// Audit the build with this profile
    #[arg(long, value_name = "NAME")]
    pub profile: Option<String>,
    /// Build in a folder inside this one
    #[arg(long, value_name = "DIRECTORY")]
    pub target_dir: Option<PathBuf>,
    /// Override a value of Cargo's configuration
    #[arg(long, value_name = "KEY=VALUE|PATH")]
    pub config: Vec<String>,
    /// An unstable flag of Cargo's
    #[arg(short = 'Z', value_name = "FLAG")]
    pub unstable: Vec<String>,
    /// How many jobs to run at once
    #[arg(short, long, value_name = "N", allow_negative_numbers = true)]
    pub jobs: Option<String>,
    /// Build as much as possible after an error
    #[arg(long)]
    pub keep_going: bool,
    /// Ignore the packages' `rust-version`
    #[arg(long)]
    pub ignore_rust_version: bool,
    /// Show the commands that Cargo runs
    #[arg(short, long)]
    pub verbose: bool,
    /// When to use colours
    #[arg(long, value_name = "WHEN", value_parser = ["auto", "always", "never"])]
    pub color: Option<String>,
    /// Do not assume that `log` and `tracing` change no result
    #[arg(long)]
    pub audit_logging: bool,
    /// Both --locked and --offline
    #[arg(long)]
    pub frozen: bool,
    /// Fail if Cargo.lock would change
    #[arg(long)]
    pub locked: bool,
    /// Do not use the network
    #[arg(long)]
    pub offline: bool,
    /// Show no progress
    #[arg(short, long)]
    pub quiet: bool,
}

fn flags(switches: &[(&str, bool)], lists: &[(&str, &[String])]) -> Vec<OsString> {
    let switches = switches.iter().filter(|(_, is_on)| *is_on).map(|(flag, _)| flag.into());
    let lists =
        lists.iter().flat_map(|(flag, values)| values.iter().map(move |value| format!("{flag}={value}").into()));
    switches.chain(lists).collect()
}

impl Options {
    /// The flags for both `cargo metadata` and `cargo build`.
    pub fn common_flags(&self) -> Vec<OsString> {
        let manifest = self.manifest_path.iter().flat_map(|path| ["--manifest-path".into(), path.into()]);
        let switches = [
            ("--locked", self.locked),
            ("--offline", self.offline),
            ("--frozen", self.frozen),
            ("--quiet", self.quiet),
        ];
        let unstable = self.unstable.iter().map(|flag| format!("-Z{flag}").into());
        let lists = [("--config", &*self.config), ("--color", self.color.as_slice())];
        manifest.chain(unstable).chain(flags(&switches, &lists)).collect()
    }

    /// The flags that say what to build.
    pub fn build_flags(&self) -> Vec<OsString> {
        let switches = [
            ("--workspace", self.workspace),
            ("--all-features", self.all_features),
            ("--no-default-features", self.no_default_features),
            ("--lib", self.lib),
            ("--bins", self.bins),
            ("--examples", self.examples),
            ("--tests", self.tests),
            ("--benches", self.benches),
            ("--all-targets", self.all_targets),
            ("--release", self.release),
            ("--keep-going", self.keep_going),
            ("--ignore-rust-version", self.ignore_rust_version),
            ("--verbose", self.verbose),
        ];
        let lists: [(&str, &[String]); 9] = [
            ("--package", &self.package),
            ("--exclude", &self.exclude),
            ("--features", &self.features),
            ("--bin", &self.bin),
            ("--example", &self.example),
            ("--test", &self.test),
            ("--bench", &self.bench),
            ("--profile", self.profile.as_slice()),
            ("--jobs", self.jobs.as_slice()),
        ];
        flags(&switches, &lists)
    }

    /// Prints a line of progress, as Cargo does.
    pub fn progress(&self, verb: &str, rest: &str) {
        if !self.quiet {
            eprintln!("{verb:>12} {rest}");
        }
    }
}
