//! Time.

use crate::effect;
use crate::index::categories::Os;
use std::time::{Duration, SystemTime};

/// Reads the time, and waits.
///
/// ```
/// # use graded::{os::*, prelude::*};
/// let hour = std::time::Duration::from_secs(3600);
/// let times = eff!({
///     Clock::sleep(hour).perform();
///     (Clock::elapsed().perform(), Clock::now().perform())
/// });
/// assert_eq!(times.with_io(Memory::new()).run(), (hour, std::time::UNIX_EPOCH + hour));
/// ```
#[effect(category = Os)]
pub trait Clock {
    /// The wall-clock time.
    fn now() -> SystemTime;
    /// The time since the handler was made. It never goes back.
    fn elapsed() -> Duration;
    /// Blocks the thread for at least `duration`.
    fn sleep(duration: Duration);
}

/// The time that long after the epoch, or the latest that the system can represent.
pub(crate) fn after_epoch(mut left: Duration) -> SystemTime {
    let (mut now, mut stride) = (SystemTime::UNIX_EPOCH, left);
    while !stride.is_zero() {
        match now.checked_add(stride) {
            Some(later) => (now, left) = (later, left - stride),
            None => stride /= 2,
        }
        stride = stride.min(left);
    }
    now
}
