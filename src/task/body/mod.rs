//! What async bodies expand to: their steps, blocks and closures.

pub(super) mod block;
pub(super) mod closure;
pub(super) mod declare;
pub(super) mod running;
pub(super) mod standing;
pub(super) mod step;
pub(super) mod stepless;
