//! Randomness.

use crate::index::categories::Os;
use crate::{effect, effectful};
use core::num::NonZeroU64;

/// Random numbers. The handlers here are not for keys or tokens: write one on a secure source for those.
#[effect(category = Os)]
pub trait Random {
    /// 64 random bits.
    fn next_u64() -> u64;
}

impl Random {
    /// A number in `0..bound`, each equally likely.
    #[effectful(Random)]
    pub fn below(bound: NonZeroU64) -> u64 {
        // The lowest values would make the smallest remainders more likely, so they are drawn again.
        let biased = bound.get().wrapping_neg() % bound;
        loop {
            let bits = Self::next_u64().perform();
            if bits >= biased {
                break bits % bound;
            }
        }
    }

    /// Fills `buffer` with random bytes.
    #[effectful(Random)]
    pub fn fill(buffer: &mut [u8]) {
        for chunk in buffer.chunks_mut(8) {
            chunk.copy_from_slice(&Self::next_u64().perform().to_le_bytes()[..chunk.len()]);
        }
    }
}
