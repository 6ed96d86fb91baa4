//! What programs do, by topic. What they may not do is in `tests/ui`.

mod attributes;
mod aura;
mod bodies;
mod builtins;
mod closures;
mod combinators;
mod constraints;
#[cfg(feature = "continuations")]
mod continuations;
mod do_blocks;
mod doubles;
mod everyday;
mod grades;
mod grades_programs;
mod handlers;
mod handlers_joint;
mod hemlock;
mod instances;
mod io;
mod io_files;
mod io_std;
mod joujou;
mod keyed;
mod laws;
mod macros;
#[cfg(feature = "async")]
#[path = "../shared/on_drop.rs"]
mod on_drop;
mod paper;
#[cfg(feature = "parallel")]
mod parallel;
mod polymorphism;
mod questions;
mod safety;
mod search;
mod sets;
mod shared;
mod signatures;
mod support;
#[cfg(feature = "async")]
mod tasks;
#[cfg(feature = "async")]
mod tasks_chain;
#[cfg(feature = "async")]
mod tasks_children;
#[cfg(feature = "async")]
mod tasks_clean_up;
#[cfg(feature = "async")]
mod tasks_concurrent;
#[cfg(feature = "async")]
mod tasks_deferred;
#[cfg(feature = "async")]
mod tasks_ecosystem;
#[cfg(feature = "async")]
mod tasks_halting;
#[cfg(feature = "async")]
mod tasks_send;
#[cfg(feature = "async")]
mod tasks_simulated;
#[cfg(feature = "async")]
mod tasks_waiting;
