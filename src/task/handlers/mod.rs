//! Handlers around async work: their frames, their calls and their locks.

pub(super) mod closed;
pub(super) mod framed;
pub(super) mod handled;
pub(super) mod in_frame;
pub(super) mod lock;
pub(super) mod operation;
pub(super) mod queue;
