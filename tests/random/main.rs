//! Random programs, held to a model that must do the same things in the same order, or to the manual's promises.
//!
//! `PROGRAMS=n` sets how many of each kind are tried. A failure prints its seed and its program.

#[cfg(feature = "tokio")]
mod children;
mod files;
#[cfg(feature = "async")]
#[path = "../shared/on_drop.rs"]
mod on_drop;
#[cfg(all(feature = "async", feature = "continuations"))]
mod programs;
#[cfg(feature = "async")]
mod promises;

/// The seeds to try.
fn seeds(usual: u64) -> std::ops::Range<u64> {
    0..std::env::var("PROGRAMS").map_or(usual, |count| count.parse().expect("PROGRAMS is a number"))
}
