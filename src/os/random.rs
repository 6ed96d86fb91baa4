//! Randomness.

use crate::index::categories::Os;
use crate::{effect, effectful};
use core::num::NonZeroU64;

/// Random numbers. The handlers here are not for keys or tokens: write one on a secure source for those.
#[effect(category = Os)]
pub trait Random {
    /// 64 random bits.
    ///
    /// ```
    /// # use graded::{os::*, prelude::*}; eff!({
    /// assert_ne!(Random::next_u64().perform(), Random::next_u64().perform());
    /// # std::io::Result::Ok(()) }).with_io(Memory::new()).run().unwrap();
    /// ```
    fn next_u64() -> u64;
}

impl Random {
    /// A number in `0..bound`, each equally likely.
    ///
    /// ```
    /// # use graded::{os::*, prelude::*};
    /// assert!(Random::below(6.try_into().unwrap()).with_io(Memory::new()).run() < 6);
    /// ```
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
    ///
    /// ```
    /// # use graded::{os::*, prelude::*};
    /// let mut bytes = [0; 16];
    /// Random::fill(&mut bytes).with_io(Memory::new()).run();
    /// assert_ne!(bytes, [0; 16]);
    /// ```
    #[effectful(Random)]
    pub fn fill(buffer: &mut [u8]) {
        for chunk in buffer.chunks_mut(8) {
            chunk.copy_from_slice(&Self::next_u64().perform().to_le_bytes()[..chunk.len()]);
        }
    }
}

/// The next number of SplitMix64, by Steele, Lea and Flood.
pub(crate) fn split_mix(seed: &mut u64) -> u64 {
    *seed = seed.wrapping_add(0x9e37_79b9_7f4a_7c15);
    let mix = |bits: u64, shift: u32, factor: u64| (bits ^ (bits >> shift)).wrapping_mul(factor);
    mix(mix(mix(*seed, 30, 0xbf58_476d_1ce4_e5b9), 27, 0x94d0_49bb_1331_11eb), 31, 1)
}
