//! The operations of effects that have no handler.

use super::explicit::ExplicitEff;
use crate::effects::custom::operation;
use crate::index::abort::Never;
use crate::index::categories::{Alloc, Hlt};
use crate::index::effect::Marker;
use crate::set::{HNil, One};
use core::fmt::Display;

/// Does nothing, and has the effect `category`. It marks code whose effect the library cannot see.
///
/// ```
/// # use graded::{category::*, prelude::*};
/// assert_effects!(mark(Os), [Os]);
/// ```
#[inline(always)]
pub fn mark<X: Marker>(_category: X) -> impl ExplicitEff<One<X>, HNil, ()> {
    operation(|_| Ok(()))
}

/// Calls `f`, which may allocate.
///
/// ```
/// # use graded::{category::*, prelude::*};
/// assert_eq!(allocate(|| vec![1]).allow::<Effects![Alloc]>().run(), [1]);
/// ```
#[inline(always)]
pub fn allocate<A>(f: impl FnOnce() -> A) -> impl ExplicitEff<One<Alloc>, HNil, A> {
    operation(|_| Ok(f()))
}

/// Halts: panics with `message` when it is performed. Its output is `!`.
///
/// ```
/// # use graded::{category::*, prelude::*};
/// let third = |items: &'static [u8]| eff!(move { if items.len() > 2 { items[2] } else { halt("too short").perform() } });
/// assert_eq!(third(&[1, 2, 3]).allow::<Effects![Hlt]>().run(), 3);
/// ```
///
/// # Panics
///
/// Always, when it is performed.
#[inline(always)]
pub fn halt(message: impl Display) -> impl ExplicitEff<One<Hlt>, HNil, Never> {
    operation(move |_| panic!("{message}"))
}

/// Halts with `message` unless `condition` holds.
///
/// ```
/// # use graded::{category::*, prelude::*};
/// halt_unless(1 + 1 == 2, "arithmetic").allow::<Effects![Hlt]>().run();
/// ```
///
/// # Panics
///
/// When it is performed, if `condition` is false.
#[inline(always)]
pub fn halt_unless(condition: bool, message: impl Display) -> impl ExplicitEff<One<Hlt>, HNil, ()> {
    operation(move |_| {
        assert!(condition, "{message}");
        Ok(())
    })
}
