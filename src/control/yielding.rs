//! The effect of generators and streams.

use crate::effect;

/// Produces values of type `T`, one at a time.
#[cfg_attr(feature = "continuations", effect(resumable))]
#[cfg_attr(not(feature = "continuations"), effect)]
pub trait Yield<T> {
    /// Hands `value` to the consumer.
    fn value(value: T);
}
