//! Random programs, run through the library and through a model, which must do the same things in the same order.
//!
//! `PROGRAMS=n` sets how many of each kind are tried. A failure prints its seed and its program.

mod files;
#[cfg(all(feature = "async", feature = "continuations"))]
mod programs;

/// The seeds to try.
fn seeds(usual: u64) -> std::ops::Range<u64> {
    0..std::env::var("PROGRAMS").map_or(usual, |count| count.parse().expect("PROGRAMS is a number"))
}
