//! What async bodies expand to: their steps, blocks and closures.

pub(super) mod block;
pub(super) mod by_hand;
pub(super) mod closure;
pub(super) mod declare;
pub(super) mod entry;
pub(super) mod listing;
pub(super) mod rooted;
pub(super) mod route;
pub(super) mod running;
pub(super) mod step;
pub(super) mod stepless;
