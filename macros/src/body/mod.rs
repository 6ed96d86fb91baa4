//! Direct-style bodies: what `#[effectful]`, `#[handler]` and `eff!` have in common.
//!
//! [`syntax`] parses a body and finds its steps. What is not Rust, because it is half typed or belongs to a macro,
//! goes to [`scan`], which works on tokens. Both have [`step`] write each step, and [`wrap`] then makes the whole a
//! computation.

pub mod binding;
mod chain;
mod description;
pub mod discarded;
mod macro_call;
mod receiver;
mod returned_closure;
mod rewriter;
mod scan;
mod step;
mod syntax;
mod wrap;

pub use description::{Body, Index, Surroundings};
