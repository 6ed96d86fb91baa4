//! The effect `Timer`, and a clock for tests.

pub(super) mod ready;
pub(super) mod timeout;
pub(super) mod timer;
pub(super) mod timer_of_child;
pub(super) mod virtual_time;
