//! The operations of effects that have no handler.

use super::explicit::ExplicitEff;
use crate::effects::custom::operation;
use crate::index::abort::Never;
use crate::index::categories::{Alloc, Hlt};
use crate::index::effect::Marker;
use crate::set::{HNil, One};
use core::fmt::Display;

/// Does nothing, and has the effect `category`. It marks code whose effect the library cannot see.
#[inline(always)]
pub fn mark<X: Marker>(_category: X) -> impl ExplicitEff<One<X>, HNil, ()> {
    operation(|_| Ok(()))
}

/// Calls `f`, which may allocate.
#[inline(always)]
pub fn allocate<A>(f: impl FnOnce() -> A) -> impl ExplicitEff<One<Alloc>, HNil, A> {
    operation(|_| Ok(f()))
}

/// Halts: panics with `message` when it is performed. Its output is `!`.
#[inline(always)]
pub fn halt(message: impl Display) -> impl ExplicitEff<One<Hlt>, HNil, Never> {
    operation(move |_| panic!("{message}"))
}

/// Halts with `message` unless `condition` holds.
#[inline(always)]
pub fn halt_unless(condition: bool, message: impl Display) -> impl ExplicitEff<One<Hlt>, HNil, ()> {
    operation(move |_| {
        assert!(condition, "{message}");
        Ok(())
    })
}
