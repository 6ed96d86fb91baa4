//! Time.

use crate::effect;
use crate::index::categories::Os;
use std::time::{Duration, SystemTime};

/// Reads the time, and waits.
#[effect(category = Os)]
pub trait Clock {
    /// The wall-clock time.
    fn now() -> SystemTime;
    /// The time since the handler was made. It never goes back.
    fn elapsed() -> Duration;
    /// Blocks the thread for at least `duration`.
    fn sleep(duration: Duration);
}
