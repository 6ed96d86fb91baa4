//! One poll of a task: what goes in with it, and what a body knows of the steps that it reaches.

pub(super) mod halting;
pub(super) mod offer;
pub(super) mod parts;
pub(super) mod place;
pub(super) mod probe;
pub(super) mod progress;
pub(super) mod rare;
pub(super) mod standing;
pub(super) mod sync;
pub(super) mod turn;
