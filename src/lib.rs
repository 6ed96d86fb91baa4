//! Side effects in a function's type, checked by rustc, with handlers that you can swap in tests.
//!
//! A [`Computation`] is lazy, like a future. Its type has an *index*: the set of effects that it may
//! perform. Each handler removes an effect, and [`run`](Computation::run) compiles once none is left.
//!
//! ```
//! use graded::prelude::*;
//!
//! label!(Stock: u32);
//! label!(Refused: String);
//!
//! #[effectful(State<Stock>, Raise<Refused>)]
//! fn take(wanted: u32) {
//!     let have = get(Stock).perform();
//!     if have < wanted {
//!         raise(Refused, format!("only {have} left")).perform();
//!     }
//!     put(Stock, have - wanted).perform();
//! }
//!
//! let outcome = take(3).then(take(3)).catch(Refused).with_state(Stock, 5).run();
//! assert_eq!(outcome, (Err("only 2 left".into()), 2));
//! ```
//!
//! | To | See |
//! | --- | --- |
//! | write a computation | [`macro@effectful`], [`eff!`], [`do_!`], [`combinators`] |
//! | use state, readers, writers and errors | [`label!`], [`effects`] |
//! | declare an effect and handle it | [`macro@effect`], [`macro@handler`], [`control`] |
//! | constrain a callback | [`Lacks`], [`ReadOnly`], [`Includes`], [`Subset`] |
//! | track mutation, allocation and halting | [`mod@category`], [`message`] |
//! | use an index that is not a set | [`monad`], [`instances`] |
//! | do I/O, use threads, or await | `os`, `parallel`, `task` |
//!
//! The features are `alloc`, `std` (the default), `parallel`, `async`, `tokio` and `continuations`. With all of them,
//! the module `manual` has the guide. Start with its tutorial.
#![no_std]
#![cfg_attr(not(any(feature = "async", feature = "continuations")), forbid(unsafe_code))]
#![deny(unsafe_code)]

#[cfg(feature = "alloc")]
extern crate alloc;
extern crate self as graded;
#[cfg(feature = "std")]
extern crate std;

#[doc(hidden)]
#[path = "private/mod.rs"]
pub mod __private;
mod assertions;
pub mod category;
pub mod combinators;
mod computation;
pub mod control;
pub mod effects;
mod index;
pub mod instances;
mod macros;
#[cfg(all(any(doc, doctest), feature = "async", feature = "continuations", feature = "parallel"))]
pub mod manual;
#[path = "category/message/mod.rs"]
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

pub use computation::base::{Computation, Eff, Performs};
pub use computation::monad::Effectful;
pub use computation::pure::{Pure, pure};
#[cfg(feature = "alloc")]
pub use computation::{base::BoxEff, boxed_fn::BoxFn};
pub use effects::inherit::Inheritable;
/// Derives [`Keyed`](trait@Keyed).
pub use graded_macros::Keyed;
pub use index::abort::Never;
pub use index::combine::{Combine, Handled, Unionable};
pub use index::effect::{Effect, EffectSet};
pub use index::label::Label;
pub use index::removal::Without;
pub use index::subset::{In, Subset};
#[doc(inline)]
pub use macros::{Effects, category, do_, eff, effect, effectful, handler, label};
pub use poly::includes::Includes;
pub use poly::lacks::Lacks;
pub use poly::protect::{Protect, Protected};
pub use poly::read_only::{ReadOnly, ReadOnlyEffect};
pub use set::keyed::Keyed;
pub use {frunk_core as frunk, typenum};
