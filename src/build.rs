//! Asks the compiler one question about its trait solver.
//!
//! Where a trait object and a blanket impl give different answers, rustc's older trait solver believes the object. The
//! next solver calls that ambiguous. The library works under both, but programs that were written for the older one may
//! need two things that only its answer gives: see `src/task/loan/layer.rs` and `src/task/combinators/branch.rs`.

use std::env;
use std::io::Write;
use std::process::{Command, Stdio};

const PROBE: &str = "
    #![no_std]
    pub trait Kind { type Way; }
    impl<K: ?Sized> Kind for K { type Way = u8; }
    pub fn asks(way: <dyn Kind<Way = u16> as Kind>::Way) -> u16 { way }

    pub trait Is<Asked> { type Kinds; }
    impl<X: ?Sized> Is<Option<()>> for X { type Kinds = u8; }
    fn kinds<M, Inner, K>() -> Option<K> where dyn Is<M, Kinds = u16>: Is<Option<Inner>, Kinds = K> { None }
    pub fn infers() -> (Option<u16>, Option<u8>) { (kinds::<Option<char>, _, _>(), kinds::<char, _, _>()) }
";

/// Whether the probe compiles, with the flags that the library will get.
fn compiles() -> Option<bool> {
    let flags = env::var("CARGO_ENCODED_RUSTFLAGS").unwrap_or_default();
    let mut rustc = Command::new(env::var_os("RUSTC")?)
        .args(["-", "--edition=2024", "--crate-type=lib", "--crate-name=probe", "--emit=metadata", "--cap-lints=allow"])
        .args(["--target", &env::var("TARGET").ok()?, "--out-dir"])
        .arg(env::var_os("OUT_DIR")?)
        .args(flags.split('\x1f').filter(|flag| !flag.is_empty()))
        .stdin(Stdio::piped())
        .stderr(Stdio::null())
        .spawn()
        .ok()?;
    let written = rustc.stdin.take()?.write_all(PROBE.as_bytes());
    Some(rustc.wait().ok()?.success() && written.is_ok())
}

fn main() {
    println!("cargo::rerun-if-changed=src/build.rs");
    println!("cargo::rustc-check-cfg=cfg(believes_trait_objects)");
    if compiles() == Some(true) {
        println!("cargo::rustc-cfg=believes_trait_objects");
    }
}
