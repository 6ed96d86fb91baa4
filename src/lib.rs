//! Side effects in a function's type.
#![no_std]
#![cfg_attr(not(any(feature = "async", feature = "continuations")), forbid(unsafe_code))]
#![deny(unsafe_code)]

#[cfg(feature = "alloc")]
extern crate alloc;
extern crate self as graded;
#[cfg(feature = "std")]
extern crate std;

#[doc(hidden)]
#[path = "private.rs"]
pub mod __private;
mod assertions;
pub mod category;
pub mod combinators;
pub mod control;
mod eff;
pub mod effects;
pub mod instances;
pub mod message;
pub mod monad;
#[cfg(feature = "std")]
pub mod os;
#[cfg(feature = "parallel")]
pub mod parallel;
mod poly;
pub mod prelude;
pub mod record;
pub mod set;
#[cfg(feature = "async")]
pub mod task;

#[cfg(feature = "alloc")]
pub use eff::boxed::{BoxEff, BoxFn};
pub use eff::combinator::{Pure, pure};
pub use eff::computation::{Computation, Eff};
pub use eff::evidence::{Effect, EffectSet, Never};
pub use eff::index::{Combine, Handled};
pub use eff::instance::Effectful;
pub use eff::subset::{In, Subset};
pub use effects::label::Label;
pub use graded_macros::{Effects, category, do_, eff, effect, effectful, handler, label};
pub use poly::constraint::{Includes, Lacks, ReadOnly, ReadOnlyEffect};
pub use poly::protect::{Protect, Protected};
pub use {frunk_core as frunk, typenum};
