//! Hemlock's effect categories: whether code touches the OS, mutates, allocates or may halt.
//!
//! A category has no handler and carries no data. An effect on one tracked cell fits where its category
//! is declared, and [`Lacks`](crate::Lacks) on a category rejects every effect in it.
//!
//! ```
//! use graded::category::{Allow, Mut, Store, Tracked};
//! use graded::prelude::*;
//!
//! label!(Balance: i64);
//!
//! #[effectful(Store<Balance>)]
//! fn deposit(account: &Tracked<Balance>, amount: i64) {
//!     account.update(|balance| *balance += amount).perform();
//! }
//!
//! #[effectful(Mut)]
//! fn payday(account: &Tracked<Balance>) {
//!     deposit(account, 100).perform();
//! }
//!
//! let account = Tracked::new(Balance, 5);
//! payday(&account).allow::<Effects![Mut]>().run();
//! assert_eq!(account.into_inner(), 105);
//! ```

pub(crate) mod allow;
#[cfg(feature = "alloc")]
pub(crate) mod boxing;
mod cell;
pub(crate) mod explicit;
pub(crate) mod operations;
mod scope;

pub use crate::index::categories::{Alloc, Hlt, Ld, Mut, Os, Rt};
pub use crate::index::effect::Marker;
pub use allow::Allow;
#[cfg(feature = "alloc")]
pub use boxing::ExplicitBox;
pub use cell::{InCell, Load, Store, Tracked};
pub use explicit::{Explicit, ExplicitEff};
pub use operations::{allocate, halt, halt_unless, mark};
