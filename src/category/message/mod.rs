//! Hemlock's rule for messages and globals: no mutability at any depth, and no run-time effects.
//!
//! ```
//! use graded::category::{Allow, Os};
//! use graded::message::{Immutable, channel};
//! use graded::prelude::*;
//!
//! #[derive(Immutable, Debug, PartialEq)]
//! struct Order {
//!     items: Vec<String>,
//! }
//!
//! let (sender, receiver) = channel();
//! std::thread::spawn(move || sender.send(Order { items: vec![] }).allow::<Effects![Os]>().run());
//! assert_eq!(receiver.receive().allow::<Effects![Os]>().run(), Some(Order { items: vec![] }));
//! ```

#[cfg(feature = "std")]
mod channel;
pub(crate) mod immutable;
#[cfg(feature = "alloc")]
mod routine;

#[cfg(feature = "std")]
pub use channel::{Receiver, Sender, channel};
/// Derives [`Immutable`](trait@Immutable) for a struct or an enum whose fields all have it.
pub use graded_macros::Immutable;
pub use immutable::Immutable;
#[cfg(feature = "alloc")]
pub use routine::Routine;

use core::ops::Deref;

/// A value for a `static` that no thread can change.
///
/// ```
/// static LIMITS: graded::message::Global<[u32; 2]> = graded::message::Global::new([1, 9]);
/// assert_eq!(LIMITS[1], 9);
/// ```
#[derive(Debug)]
pub struct Global<T>(T);

impl<T: Immutable> Global<T> {
    /// Wraps `value`.
    pub const fn new(value: T) -> Self {
        Self(value)
    }
}

impl<T> Deref for Global<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.0
    }
}
